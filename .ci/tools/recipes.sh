#!/usr/bin/env bash
# Installs what the plugin guide's example and the recipes run against.
set -euo pipefail
cd "$(dirname "$0")/../../test/tools"

missing=()
for tool in gem:ruby mvn:maven; do command -v "${tool%:*}" >/dev/null || missing+=("${tool#*:}"); done
if ((${#missing[@]} > 0)) || [ ! -x docker-registry/usr/bin/docker-registry ]; then apt-get update -qq; fi
((${#missing[@]} == 0)) || DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"

# Unpacked and not installed, as the package would start a service.
if [ ! -x docker-registry/usr/bin/docker-registry ]; then
  downloads=$(mktemp -d)
  chmod a+rwx "$downloads"
  (cd "$downloads" && apt-get download -qq docker-registry)
  dpkg-deb --extract "$downloads"/*.deb docker-registry
  rm -r "$downloads"
fi

# The tests reach only loopback, so Maven's own plugins are fetched now, by deploying the tests' POM to a folder.
if [ ! -f maven/complete ]; then
  scratch=$(mktemp -d)
  cp ../docs/fixtures/pom.xml "$scratch"
  (cd "$scratch" && MAVEN_REPOSITORY=file://$scratch/out mvn --batch-mode --quiet "-Dmaven.repo.local=$OLDPWD/maven" deploy)
  # These say which server each file came from, and would make Maven ask that server again.
  find maven -name _remote.repositories -delete
  rm -r "$scratch"
  touch maven/complete
fi
