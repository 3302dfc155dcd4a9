# shellcheck shell=bash
# Loads the launcher's functions. The caller has set root to the top of the checkout, or to an
# installation's share/rapnet.

cache=${XDG_CACHE_HOME:-${HOME:-$root/target}/.cache}/rapnet
cache=${RAPNET_CACHE:-$cache}

# shellcheck source=launch-scripts/lib/ranks.sh
source "$root/launch-scripts/lib/ranks.sh"
# shellcheck source=launch-scripts/lib/tools.sh
source "$root/launch-scripts/lib/tools.sh"
# shellcheck source=launch-scripts/lib/tornado.sh
source "$root/launch-scripts/lib/tornado.sh"
# shellcheck source=launch-scripts/lib/build.sh
source "$root/launch-scripts/lib/build.sh"
# shellcheck source=launch-scripts/lib/resources.sh
source "$root/launch-scripts/lib/resources.sh"
# shellcheck source=launch-scripts/lib/compilation.sh
source "$root/launch-scripts/lib/compilation.sh"
# shellcheck source=launch-scripts/lib/classes.sh
source "$root/launch-scripts/lib/classes.sh"
# shellcheck source=launch-scripts/lib/jvm.sh
source "$root/launch-scripts/lib/jvm.sh"

find_rank
find_tornado
