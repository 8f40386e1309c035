#!/bin/sh
# Usage: tuning-loop.sh UNIT FIRST_TABLE PORT MEASURING_COMMAND...
set -eu
: "${4:?the measuring command is missing}"
unit=$1 first_table=$2 port=$3
shift 3

tool() { display-chips "$@" --chip el5625 --refl 1 --refh 15; }

mkdir "$unit"
tool table "$first_table" --format csv >"$unit/table-1.csv"
for round in 1 2 3 4 5 6 7 8; do
    table=$unit/table-$round.csv ramp=$unit/ramp-$round.csv
    next=$unit/table-$((round + 1)).csv
    tool load "$table" --port "$port"
    "$@" >"$ramp"

    status=0
    tool tune "$ramp" --loaded "$table" --history "$unit/history" --limit 1.5 \
        --format csv >"$next" || status=$?
    case $status in
    0) tool table "$next" --format record >"$unit/record.bin" && exit ;;
    3) continue ;;
    esac
    break
done
echo "$unit did not come within the limit" >&2
exit 1
