#!/bin/sh
# Installs the Debian packages that the tests of launchers, namespaces and the Python player need, and any others
# that are named as arguments. Run it as root.
set -eu
packages="openmpi-bin slurm-wlm munge python3-websockets python3-msgpack iproute2 openssl $*"
installed=$(dpkg-query -W -f '${db:Status-Status}\n' $packages 2>/dev/null | grep -cx installed || true)
[ "$installed" -eq "$(echo "$packages" | wc -w)" ] && exit 0
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
apt-get install -qq -y --no-install-recommends $packages
