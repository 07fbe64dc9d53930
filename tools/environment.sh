# Sourced by the other tools: installs what is missing and sets up a headless QGIS.
# All that it makes lives outside the checkout, in $CACHE.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${PLUMBLINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/plumbline}
# QGIS is built against the Python beside it, and another one first on PATH can crash it.
QGIS_BIN=${PLUMBLINE_QGIS:-/usr}/bin
export PATH=$QGIS_BIN:/bin:$PATH
PYTHON=$QGIS_BIN/python3

export QT_QPA_PLATFORM=offscreen PYTHONDONTWRITEBYTECODE=1

QGIS_PACKAGES=(qgis python3-qgis qgis-providers python3-scipy python3-matplotlib python3-pyproj
  gdal-bin fonts-dejavu-core)
TEST_PACKAGES=(python3-pytest python3-venv python3-setuptools python3-wheel xvfb xauth git
  poppler-utils python3-pandas gmt)
TEST_REQUIREMENTS=(pytest-qgis==2.1.0 pytest-xdist==3.8.0 ppigrf==2.1.0)
# Checks the filters, on Debian 12. Newer versions of what it needs would replace Debian's numpy.
HARMONICA=(harmonica==0.7.0 choclo==0.3.2 verde==1.9.0 xarray==2024.2.0 numba==0.61.2
  scikit-learn==1.6.1)
TEST_REQUIREMENTS+=("${HARMONICA[@]/%/;python_version==\"3.11\"}")
LINT_REQUIREMENTS=(ruff==0.14.0 mypy==1.18.2 bandit==1.8.6 numpy==2.2.6 PyQt6==6.9.1)

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    "$PYTHON" -c 'import qgis.core, scipy, matplotlib, pyproj' && return
    echo "These tools install QGIS on Debian and Ubuntu only. Install the equivalent of: $*" >&2
    exit 1
  fi
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] && return
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# make_venv FOLDER OPTION REQUIREMENT...: made again whenever the requirements change.
make_venv() {
  local folder=$1 option=$2
  shift 2
  local wanted
  wanted="$("$PYTHON" --version) $*"
  [ "$(cat "$folder/requirements" 2>/dev/null)" = "$wanted" ] && return
  echo "Installing $*" >&2
  "$PYTHON" -m venv --clear "$option" "$folder"
  "$folder/bin/python" -m pip install --quiet "$@" >&2
  echo "$wanted" >"$folder/requirements"
}

# A scratch QGIS profile that sees the checkout as the plugin "plumbline", whatever its name.
# Call it after install_packages: it looks for what they bring.
make_profile() {
  if [ -d /usr/share/proj ]; then export PROJ_DATA=${PROJ_DATA:-/usr/share/proj}; fi
  SCRATCH=$(mktemp -d)
  trap 'rm -rf "$SCRATCH"' EXIT
  mkdir -p "$SCRATCH/plugins" "$SCRATCH/profiles/default/QGIS"
  ln -s "$ROOT" "$SCRATCH/plugins/plumbline"
  printf '[PythonPlugins]\nplumbline=true\n' >"$SCRATCH/profiles/default/QGIS/QGIS3.ini"
  export QGIS_PLUGINPATH=$SCRATCH/plugins QGIS_CUSTOM_CONFIG_PATH=$SCRATCH XDG_RUNTIME_DIR=$SCRATCH
}
