# shellcheck shell=bash
# What the other scripts share. All that it prints goes to standard error, so standard output stays the
# program's own.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_folder=$root/build
python_tools=$build_folder/python-tools
cores=$(getconf _NPROCESSORS_ONLN)

build_packages=(g++ cmake ninja-build libboost-dev libcli11-dev libeigen3-dev libfmt-dev libtbb-dev
    libtomlplusplus-dev zlib1g-dev libjs-three)
test_packages=(doctest-dev nlohmann-json3-dev python3 python3-dev python3-venv)
# shellcheck disable=SC2034
bench_packages=(libbenchmark-dev)

say() { echo "unmill: $*" >&2; }

die() {
    say "$@"
    exit 1
}

is_debian_family() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Installs those of the Debian packages that are missing. Other systems are left to their owners.
require_packages() {
    is_debian_family || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "packages are missing. As root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    say "installing with apt-get: ${missing[*]}"
    # One source that is out of reach fails the update, though the others may have all that is needed.
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=120 "${missing[@]}" </dev/null >&2 ||
        die "could not install: ${missing[*]}"
}

# Installs what package-lock.json lists, in node_modules/. Node.js need not be Debian's.
require_node_tools() {
    command -v npm >/dev/null || require_packages nodejs npm
    cmp -s "$root/package-lock.json" "$root/node_modules/.installed" && return
    say "installing the tools of package.json in $root/node_modules"
    (cd "$root" && npm ci --no-audit --no-fund --loglevel=error </dev/null >&2) ||
        die "could not install the tools of package.json, which need Node.js 18.18 and npm"
    cp "$root/package-lock.json" "$root/node_modules/.installed"
}

# Makes the Python environment that builds, tests and checks the package. Debian 12 has too few of its tools.
require_python_tools() {
    local wanted=$root/scripts/requirements.txt
    cmp -s "$wanted" "$python_tools/requirements.txt" && return
    require_packages python3-dev python3-venv
    say "installing Python's tools in $python_tools"
    in_turn python3 -m venv "$python_tools" >&2 || die "could not make a Python environment"
    in_turn "$python_tools/bin/python" -m pip install --quiet --no-compile --requirement "$wanted" >&2 ||
        die "could not install what $wanted lists"
    cp "$wanted" "$python_tools/requirements.txt"
}

# Runs a command that changes the build folder. Scripts that start together take turns.
in_turn() {
    mkdir -p "$build_folder"
    if command -v flock >/dev/null; then flock --close "$build_folder/.lock" "$@"; else "$@"; fi
}

is_configured_with() {
    local setting
    [[ -f $build_folder/build.ninja || -f $build_folder/Makefile ]] || return 1
    for setting; do
        grep -qx "${setting%%=*}:[A-Z]*=${setting#*=}" "$build_folder/CMakeCache.txt" || return 1
    done
}

# Gives the build folder these NAME=VALUE settings. A new one gets the program alone, unless they say more.
configure() {
    local first_time=() log
    is_configured_with "$@" && return
    if [[ ! -f $build_folder/CMakeCache.txt ]]; then
        first_time=(-DUNMILL_TESTS=OFF)
        command -v ninja >/dev/null && first_time+=(-G Ninja)
    fi
    log=$(in_turn cmake -S "$root" -B "$build_folder" "${first_time[@]}" "${@/#/-D}" 2>&1) && return
    echo "$log" >&2
    is_debian_family || say "packages are installed for you only on Debian and its relatives. Install" \
        "your system's equivalents of: ${build_packages[*]} (for the tests: ${test_packages[*]})"
    die "CMake could not configure the build"
}

# The same, with the tests and the Python module.
configure_for_tests() {
    require_packages "${build_packages[@]}" "${test_packages[@]}"
    require_python_tools
    configure UNMILL_TESTS=ON UNMILL_PYTHON=ON "Python_EXECUTABLE=$python_tools/bin/python" "$@"
}

# Builds one target, and says nothing if it is up to date.
build() {
    in_turn cmake --build "$build_folder" --parallel "$cores" --target "$1" </dev/null 2>&1 |
        show_build_progress >&2 || die "the build failed"
}

# Passes on what the compiler says. The build's steps share one line on a terminal, and are dropped elsewhere.
show_build_progress() {
    local line erase='' announced=false
    [[ -t 1 ]] && erase=$'\r\e[K'
    while IFS= read -r line; do
        case $line in
            \[*\]\ Building*)
                $announced || say "building in $build_folder; the first time takes a few minutes"
                announced=true
                [[ -z $erase ]] || printf '%s%s' "$erase" "${line%%]*}] compiling"
                ;;
            \[*\]* | --\ * | 'ninja: no work to do.') ;;
            *) printf '%s%s\n' "$erase" "$line" ;;
        esac
    done
    if $announced; then printf '%s' "$erase"; fi
}

# Makes `build` use the instrumented build, which the sanitized tests and the fuzzers share.
use_sanitized_build() {
    require_packages "${build_packages[@]}" "${test_packages[@]}" clang-14 libclang-rt-14-dev llvm-14
    build_folder=$root/build/sanitize
    CXX=clang++-14 configure UNMILL_SANITIZE=ON UNMILL_TESTS=ON
    export UBSAN_OPTIONS=print_stacktrace=1:${UBSAN_OPTIONS:-} ASAN_OPTIONS=handle_abort=1:${ASAN_OPTIONS:-}
}
