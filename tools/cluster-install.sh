#!/bin/sh
# Installs the Debian packages that the tests of launchers, namespaces and the Python player need, and any others
# that are named as arguments. Run it as root.
set -eu
python='python3-websockets python3-msgpack python3-numpy python3-scipy python3-yaml python3-pip python3-wheel'
packages="openmpi-bin slurm-wlm munge $python iproute2 openssl $*"
installed=$(dpkg-query -W -f '${db:Status-Status}\n' $packages 2>/dev/null | grep -cx installed || true)
[ "$installed" -eq "$(echo "$packages" | wc -w)" ] && exit 0
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
apt-get install -qq -y --no-install-recommends $packages
