#!/usr/bin/env bash
# Unpacks Debian 12's older cargos into test/tools/cargo/<version>. They leave the system's cargo alone, and use its rustc.
set -euo pipefail
cd "$(dirname "$0")/../../test/tools"

# The libraries are unpacked beside each cargo, so that this takes no package lock and changes nothing in the system.
unpack() {
  local folder=$PWD/cargo/$1 downloads
  "$folder/cargo" --version >/dev/null 2>&1 && return
  echo "Installing cargo $1"
  downloads=$(mktemp -d)
  chmod a+rwx "$downloads"
  (cd "$downloads" && { apt-get download -qq "${@:2}" 2>/dev/null || { apt-get update -qq && apt-get download -qq "${@:2}"; }; })
  mkdir -p "$folder"
  for package in "$downloads"/*.deb; do dpkg-deb --extract "$package" "$folder"; done
  rm -r "$downloads"
  cat >"$folder/cargo" <<'WRAPPER'
#!/bin/sh
here=$(dirname "$(realpath "$0")")
LD_LIBRARY_PATH=$(echo "$here"/lib/*-linux-* "$here"/usr/lib/*-linux-* | tr ' ' :) exec "$here/usr/bin/cargo" "$@"
WRAPPER
  chmod +x "$folder/cargo"
  "$folder/cargo" --version
}

unpack 1.85 'cargo-web=1.85*' libhttp-parser2.9 libpcre3 libssh2-1
unpack 1.65 'cargo=0.66*' libgit2-1.5 libhttp-parser2.9 libssh2-1 libmbedcrypto7 libmbedtls14 libmbedx509-1
