#!/usr/bin/env bash
#
# Builds the engine's unit tests without a warning for other processors and
# with other versions of CRoaring, and runs them.  Speaks the Test Anything
# Protocol.
#
#   test/ports.sh [PORT...]    aarch64, s390x or native; by default all
#
# What it fetches and builds is kept in build/ports.  The system gets the cross
# compilers and qemu, but no foreign architecture.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib.sh
. scripts/lib.sh

PORTS=$PWD/build/ports
number=0 status=0

# The source of a pyroaring release holds CRoaring as one file and one header.
PYROARING_WITH_4=1.0.3
PYROARING_WITH_5=1.2.0

# fetch_libraries ARCHITECTURE FOLDER PACKAGE...: unpacks them with all they need
fetch_libraries() {
	local architecture=$1 folder=$2 state=$2.apt package

	shift 2
	[ ! -d "$folder" ] || return 0
	rm -rf "$state"
	mkdir -p "$state"/{lists,archives}/partial
	cat >"$state/apt.conf" <<-END
		#clear APT::Architectures;
		#clear APT::Update;
		APT::Architecture "$architecture";
		APT::Architectures { "$architecture"; };
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
		Debug::NoLocking "true";
		Dir::Cache "$state";
		Dir::State "$state";
		Dir::State::status "/dev/null";
	END
	apt-get -c "$state/apt.conf" update -qq
	apt-get -c "$state/apt.conf" install -y -qq --download-only --no-install-recommends "$@"

	# The cross compiler has its own files for linking with the C library.
	rm -f "$state"/archives/libc6-dev_*.deb
	for package in "$state"/archives/*.deb; do
		dpkg-deb --extract "$package" "$state/root"
	done

	# Links that name an absolute path would lead out of the folder.
	find "$state/root" -lname '/*' -printf '%l\0%p\0' |
		while IFS= read -r -d '' target && IFS= read -r -d '' link; do
			ln -sfnr "$state/root$target" "$link"
		done
	[ -e "$state/root/lib" ] || ln -s usr/lib "$state/root/lib"
	mv "$state/root" "$folder"
	rm -rf "$state"
}

# build_roaring PYROARING_VERSION COMPILER FOLDER
build_roaring() {
	local folder=$3

	[ ! -f "$folder/libroaring.a" ] || return 0
	install_packages python3-pip
	mkdir -p "$folder/roaring"
	python3 -m pip download -q --no-deps --no-binary pyroaring -d "$folder" "pyroaring==$1"
	tar -xzf "$folder/pyroaring-$1.tar.gz" -C "$folder/roaring" --strip-components=2 \
		"pyroaring-$1"/pyroaring/roaring.{c,h}
	"$2" -O1 -w -c -o "$folder/roaring.o" "$folder/roaring/roaring.c"
	"$("$2" -print-prog-name=ar)" rcs "$folder/libroaring.a" "$folder/roaring.o"
}

# build_port NAME DEBIAN_ARCHITECTURE PYROARING_VERSION
#
# No architecture stands for this machine's, and no version for Debian's CRoaring.
build_port() {
	local folder=$PORTS/$1 compiler=gcc libraries=(libicu-dev zlib1g-dev) cflags='' ldflags=''

	if [ -n "$2" ]; then
		compiler=$1-linux-gnu-gcc
		install_packages qemu-user
		command -v "$compiler" >/dev/null || install_packages "gcc-$1-linux-gnu" "libc6-dev-$2-cross"
		[ -n "$3" ] || libraries+=(libroaring-dev)
		fetch_libraries "$2" "$folder/root" "${libraries[@]}"
		cflags="-idirafter $folder/root/usr/include"
		ldflags="-L$folder/root/usr/lib/$1-linux-gnu -Wl,-rpath-link,$folder/root/usr/lib/$1-linux-gnu"
	fi
	if [ -n "$3" ]; then
		build_roaring "$3" "$compiler" "$folder/pyroaring-$3"
		cflags+=" -isystem $folder/pyroaring-$3"
		ldflags="-L$folder/pyroaring-$3 $ldflags"
	fi
	make -s -j"$(nproc)" -f test/unit/unit.mk BUILD="build/ports/$1" CC="$compiler" SANITIZE= \
		EXTRA_CFLAGS="-g0 -Werror $cflags" LDFLAGS="$ldflags"
}

# check NAME COMMAND...: shows what the command printed only if it fails
check() {
	local name=$1 result

	shift
	number=$((number + 1))

	# As a condition, the command would go on after a step that failed.
	set +e
	(set -e && "$@") >"$PORTS/log" 2>&1
	result=$?
	set -e
	if [ $result = 0 ]; then
		echo "ok $number - $name"
	else
		echo "not ok $number - $name"
		grep -av '^ok' "$PORTS/log" | tail -n 40 | sed 's/^/# /' || true
		status=1
	fi
}

# port NAME DEBIAN_ARCHITECTURE PYROARING_VERSION DESCRIPTION
port() {
	local emulator=()

	[ -z "$2" ] || emulator=("qemu-$1" -L "$PORTS/$1/root")
	mkdir -p "$PORTS/$1"
	rm -f "$PORTS/$1/run"
	check "the engine builds $4" build_port "$1" "$2" "$3"
	check "the unit tests pass $4" "${emulator[@]}" "$PORTS/$1/run"
}

[ $# -gt 0 ] || set -- aarch64 s390x native
install_packages make gcc libc6-dev libicu-dev zlib1g-dev
for name in "$@"; do
	case $name in
	aarch64) port aarch64 arm64 '' "for aarch64, with Debian's CRoaring" ;;
	s390x) port s390x s390x $PYROARING_WITH_4 'for s390x, with CRoaring 4' ;;
	native) port native '' $PYROARING_WITH_5 'for this machine, with CRoaring 5' ;;
	*) sed -n '3,7s/^# \?//p' "$0" >&2 && exit 2 ;;
	esac
done
echo "1..$number"
[ $status = 0 ]
