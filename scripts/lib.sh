# shellcheck shell=bash
#
# What the scripts share.  Source it from the top of the tree.

# shellcheck source=scripts/lib/packages.sh
. scripts/lib/packages.sh
# shellcheck source=scripts/lib/postgresql.sh
. scripts/lib/postgresql.sh
# shellcheck source=scripts/lib/cluster.sh
. scripts/lib/cluster.sh
