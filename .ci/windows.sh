# shellcheck shell=bash
# Builds for Windows on Linux. Sourced by `.ci/release` and `tests/windows`, in the project's root.

WINDOWS_TARGET=x86_64-pc-windows-gnu
WINDOWS_CACHE=$PWD/.cache/windows

fail() {
  echo "error: $*" >&2
  exit 1
}

# need_command COMMAND DEBIAN_PACKAGE...
need_command() {
  local as_root=()
  command -v "$1" >/dev/null && return
  shift
  [[ $EUID == 0 ]] || as_root=(sudo)
  command -v apt-get >/dev/null || fail "install $* with your package manager, then run this again"
  echo "Installing $*"
  "${as_root[@]}" apt-get update --quiet=2
  "${as_root[@]}" apt-get install --yes --quiet=2 --no-install-recommends \
    -o DPkg::Lock::Timeout=600 "$@" >/dev/null
}

# Debian 12's newer Rust has the sources of the standard library, so it can build that for Windows.
unpack_debian_rust() {
  local archive
  [[ -e $WINDOWS_CACHE/rust/installed ]] && return
  echo "Unpacking Debian's Rust"
  mkdir -p "$WINDOWS_CACHE/rust"
  (cd "$WINDOWS_CACHE" && apt-get download --quiet=2 rustc-web cargo-web rust-web-src \
    libstd-rust-web-1.96 libstd-rust-web-dev libllvm22 libgit2-1.5 libhttp-parser2.9 \
    libmbedcrypto7 libmbedx509-1 libmbedtls14) ||
    fail "Rust lacks the target $WINDOWS_TARGET: run \`rustup target add $WINDOWS_TARGET\`"
  for archive in "$WINDOWS_CACHE"/*.deb; do
    dpkg-deb --extract "$archive" "$WINDOWS_CACHE/rust"
    rm "$archive"
  done
  touch "$WINDOWS_CACHE/rust/installed"
}

# cargo_for_windows COMMAND ARGUMENT...
cargo_for_windows() {
  local debian=$WINDOWS_CACHE/rust/usr options=("$1" --locked --target "$WINDOWS_TARGET")
  shift
  need_command x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
  if [[ -d $(rustc --print target-libdir --target $WINDOWS_TARGET 2>/dev/null) ]] ||
    { [[ ! -e $WINDOWS_CACHE/rust/installed ]] && rustup target add $WINDOWS_TARGET 2>/dev/null; }; then
    cargo "${options[@]}" "$@"
    return
  fi
  unpack_debian_rust
  RUSTC=$debian/bin/rustc RUSTC_BOOTSTRAP=1 LD_LIBRARY_PATH=$debian/lib/x86_64-linux-gnu:$debian/lib \
    "$debian/bin/cargo" -Zbuild-std=std,panic_unwind "${options[@]}" "$@"
}
