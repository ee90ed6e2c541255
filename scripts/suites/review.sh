# The page that scripts/dedupe writes, in headless Chromium.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

# Ubuntu has Chromium only as a snap, which cannot read the scratch folder.
review_exists() { ! grep -qs '^ID=ubuntu' /etc/os-release; }

review_require() { packages+=(chromium fonts-dejavu-core python3-pytest "${DEDUPE_PACKAGES[@]}"); }

review_run() {
  ensure_server
  "$server_ready" || return 0
  step "The page for review"
  # Not as the server's user: a container may deny that one the browser's sandbox.
  run_pytest_with env review test/command/browser.py
}
