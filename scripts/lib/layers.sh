# shellcheck shell=bash
#
# Keeps the folders in layers.  Each check prints what is wrong, and then fails.

MAX_PUBLIC_HEADERS=12
MAX_PUBLIC_FUNCTIONS=130

# A folder may include its own headers, and those of the folders beneath it.
declare -A BENEATH=(
	[adabas_core/value]=base [adabas_core/fdt]=value [adabas_core/ddm]=fdt [adabas_core/record]=ddm
	[adabas_core/format]=record [adabas_core/index]=format [adabas_core/search]=index [adabas_core/command]=search
	[adabas_core/export]=format [adabas_core/detect]=export [adabas_core/generate]=ddm [adabas_core/standalone]=base
	[adabas_core/network]=command
	[fdw/store]=base [fdw/table]=store [fdw/scan]=table [fdw/live]=scan [fdw/modify]=live [fdw/load]=modify [fdw/ddl]=load
	[adabas_core/native]=generate [fdw/native]=ddl [fdw/functions]=native
)

# The lowest folder of the engine that may include each public header.
declare -A HOME_OF=(
	[host]=base [bytes]=base [error]=base [value]=value [definition]=fdt [record]=record [store]=record
	[index]=index [search]=search [call]=command [export]=export [generate]=generate
)

# layer_of TOP HEADER: prints the folder that the header counts as, if it is one of ours
layer_of() {
	if [[ $2 != adabas/* ]]; then
		[ ! -e "$1/$2" ] || echo "${2%%/*}"
	elif [ "$1" = adabas_core ]; then
		echo "${HOME_OF[$(basename "$2" .h)]}"
	fi
}

check_includes() {
	local folder top header wanted layer faults=0

	for folder in adabas_core/*/ fdw/*/; do
		folder=${folder%/} top=${folder%/*}
		compgen -G "$folder/*.[ch]" >/dev/null || continue
		while read -r header; do
			wanted=$(layer_of "$top" "$header") layer=${folder#*/}
			while [ -n "$layer" ] && [ "$layer" != "$wanted" ]; do
				layer=${BENEATH[$top/$layer]:-}
			done
			if [ "$layer" != "$wanted" ]; then
				echo "$folder must not include $header."
				faults=1
			fi
		done < <(sed -n 's/^#include "\(.*\)"/\1/p' "$folder"/*.[ch] | sort -u)
	done
	return $faults
}

# check_circles OBJECT...: of the engine or of the wrapper
check_circles() {
	nm -A -g "$@" | awk '
		{ sub(/:.*/, "", $1) }
		$(NF - 1) == "U" { used[$1 " " $NF] }
		$(NF - 1) != "U" { home[$NF] = $1 }
		END { for (pair in used) { split(pair, part); if (part[2] in home) print part[1], home[part[2]] } }' |
		tsort >/dev/null || { echo 'Those files call each other in a circle.' && return 1; }
}

# Functions that the wrapper supplies to the engine do not count.
check_front_door() {
	local headers=(adabas_core/include/adabas/*.h) functions

	functions=$(comm -12 <(grep -ohE '\bada_\w+\(' "${headers[@]}" | tr -d '(' | sort -u) \
		<(grep -rohE --include='*.[ch]' '\bada_\w+' fdw cli | sort -u) |
		grep -cvxFf <(grep -rohE --include='*.c' '^ada_\w+' fdw))
	if [ ${#headers[@]} -gt $MAX_PUBLIC_HEADERS ] || [ "$functions" -gt $MAX_PUBLIC_FUNCTIONS ]; then
		echo "The engine has ${#headers[@]} public headers, of which its users call $functions functions." \
			"The limits are $MAX_PUBLIC_HEADERS and $MAX_PUBLIC_FUNCTIONS."
		return 1
	fi
}
