# shellcheck shell=bash
#
# Installs what a script needs.  Packages go by their names in Debian.

# die LINE...
die() {
	printf '%s\n' "$@" >&2
	exit 1
}

has_apt() {
	command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

has_header() {
	echo "#include <$1>" | gcc -E - >/dev/null 2>&1
}

# has_package PACKAGE: without apt, looks for what the package would bring
has_package() {
	if has_apt; then
		[[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
		return
	fi
	case $1 in
	libc6-dev) has_header stdio.h ;;
	libicu-dev) has_header unicode/ucol.h ;;
	libroaring-dev) has_header roaring/roaring.h ;;
	libssl-dev) has_header openssl/evp.h ;;
	zlib1g-dev) has_header zlib.h ;;
	libclang-rt-dev) compgen -G "$(clang -print-runtime-dir 2>/dev/null)/libclang_rt.fuzzer*" ;;
	libipc-run-perl) perl -MIPC::Run -e 1 ;;
	libperl-critic-perl) command -v perlcritic ;;
	gnucobol3) command -v cobc ;;
	procps) command -v pgrep ;;
	*) command -v "$1" ;;
	esac >/dev/null 2>&1
}

# install_packages PACKAGE...: those that are missing.  Without apt, names them and stops.
install_packages() {
	local missing=() package sudo=()

	for package in "$@"; do
		has_package "$package" || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	has_apt || die "Please install what Debian calls: ${missing[*]}"
	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null || die "Please run as root: apt-get install ${missing[*]}"
		sudo=(sudo)
	fi
	echo "Installing ${missing[*]}" >&2
	"${sudo[@]}" apt-get update -qq >&2
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# The compiler and the libraries that the engine needs.
install_build_packages() {
	install_packages make gcc libc6-dev libroaring-dev libicu-dev libssl-dev zlib1g-dev
}
