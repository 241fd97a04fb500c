version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule:
      interval: weekly
    groups:
      compatible:
        update-types: [minor, patch]
    # Their newer majors need Node 22, and foundry supports Node 20.19.
    ignore:
      - { dependency-name: commander, update-types: ["version-update:semver-major"] }
      - { dependency-name: cosmiconfig, update-types: ["version-update:semver-major"] }
      - { dependency-name: execa, update-types: ["version-update:semver-major"] }
      - { dependency-name: fast-check, update-types: ["version-update:semver-major"] }
      - { dependency-name: "*vitest*", update-types: ["version-update:semver-major"] }
      - { dependency-name: "@types/node", update-types: ["version-update:semver-major"] }

  # The tests run particular majors of these tools on purpose.
  - package-ecosystem: npm
    directory: /test/tools
    schedule:
      interval: monthly
    groups:
      tools:
        patterns: ["*"]
    ignore:
      - { dependency-name: "*", update-types: ["version-update:semver-major"] }
      - { dependency-name: verdaccio, update-types: ["version-update:semver-minor"] }

  - package-ecosystem: pip
    directory: /test/tools
    schedule:
      interval: monthly

  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
