# Sent to a plain sh on the host, which the client then tells to run these functions, one at a time.
# Standard input carries the client's commands and uploads, so nothing else may read it.
# The client sets $mark, which fences each answer off from the chatter of other programs.

reply() {
  printf '\n%s %s\n' "$mark" "$1"
}

fact() {
  printf '\n%s=%s\n' "$1" "$2"
}

# Takes over the environment that a login shell ($1) has after some lines ($2). If it fails or hangs, ours stays.
adopt_environment() {
  limit=
  if command -v timeout >/dev/null; then limit='timeout -s KILL 25'; fi
  # The lines go by standard input, which a shell that a start-up file switches to reads as well.
  dump=$(printf '%s\nexec /bin/sh -c "echo; echo %s-begin; export -p; echo %s-end"\n' "$2" "$mark" "$mark" |
    $limit "$1" -l 2>&1 | sed "/^$mark-end\$/q")
  case $dump in *"$mark-begin"*"$mark-end")
    dump=${dump#*"$mark-begin"} plain_path=$PATH
    command eval "${dump%"$mark-end"}" 2>/dev/null
    PATH=$PATH:$plain_path
  esac
}

run_setup() {
  adopt_environment "$(command -v bash || echo /bin/sh)" "{ :
$1
} </dev/null"
}

open_root() {
  root=$1
  (umask 077 && mkdir -p "$root/server" "$root/runtime" "$root/state") || return
  root=$(cd "$root" && pwd)
  [ -O "$root" ] || { echo "$root belongs to another user"; return 1; }
}

checksums() {
  if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi
}

# Whether a folder ($1) holds every file of the list whose hash begins with $2. Scratch purges take single files.
server_intact() (
  cd "$1" || exit
  case $(checksums SHA256SUMS) in "$2"*) ;; *) exit 1 ;; esac
  checksums -c SHA256SUMS >/dev/null
)

runtime_intact() {
  "$1/bin/node" --version </dev/null
}

use_server() {
  server=$root/server/$1
  server_intact "$server" "$1" 2>/dev/null && touch -c "$server"
}

use_node() {
  version=$("$1" --version 2>/dev/null </dev/null) || return
  version=${version#v}
  [ "${version%%.*}" -ge 20 ] 2>/dev/null || { fact old_node "$version"; return 1; }
  node=$1
}

use_node_on_path() {
  use_node "$(command -v node)" || use_node "$(command -v nodejs)"
}

use_uploaded_node() {
  for folder in "$root"/runtime/$1; do
    use_node "$folder/bin/node" && touch -c "$folder" && return
  done
  return 1
}

# $1 is the site install. A login shell can take seconds, so it is asked last.
find_runtime() {
  site=
  if [ -f "$1" ] && [ -x "$1" ]; then site=$1; return; fi
  if use_node_on_path || use_uploaded_node 'node-linux-*'; then return; fi
  earlier_path=$PATH
  adopt_environment "${SHELL:-/bin/sh}" ''
  use_node_on_path || { PATH=$earlier_path; return 1; }
}

describe_machine() {
  fact system "$(uname -s)"
  fact machine "$(uname -m)"
  fact libc "$({ ldd --version 2>&1 || getconf GNU_LIBC_VERSION; } </dev/null | sed 1q)"
  trial=$root/runtime/.incoming-$mark
  if echo '#!/bin/sh' >"$trial" && chmod 700 "$trial" && ! "$trial" </dev/null; then fact noexec yes; fi
  rm -f "$trial"
}

# Unpacks the next $3 bytes of input as $root/$1/$2, which appears only when whole. Further arguments go to tar.
receive() {
  parent=$root/$1 name=$2 intact=$1_intact bytes=$3
  shift 3
  incoming=$parent/.incoming-$mark
  mkdir -p "$incoming/$name" || return
  # The shell may have read ahead, so the client holds the bytes back until now.
  reply 0
  if head -c "$bytes" | (cd "$incoming/$name" && tar -xzmof - "$@" && cat >/dev/null) &&
    "$intact" "$incoming/$name" "$name"; then
    if [ -e "$parent/$name" ] && ! "$intact" "$parent/$name" "$name" 2>/dev/null; then
      mv "$parent/$name" "$incoming/damaged"
    fi
    # This fails, and no harm is done, if another client got there first.
    mv "$incoming/$name" "$parent/" 2>/dev/null
    rm -rf "$incoming"
  else
    rm -rf "$incoming"
    reply 1
    # What is left of the upload must never be read as commands.
    exit 1
  fi
}

# Removes installs that no client has used for a month and no launch mentions, and uploads that never finished.
prune() {
  find "$root/server" "$root/runtime" -mindepth 1 -maxdepth 1 \
    \( -mtime +30 -o -name '.incoming-*' -mmin +720 \) -print |
    while IFS= read -r old; do
      grep -qsF "/${old##*/}/" "$root"/state/engines/*/launch.json </dev/null || rm -rf "$old"
    done
}

# $1 names the variable for the state folder, $2 that for the site install, and $3 is that install's subcommand.
start_server() {
  export "$1=$root/state"
  # The user's own options for Node are meant for other programs.
  unset NODE_OPTIONS
  if [ -n "$site" ]; then
    export "$2=$site"
    exec "$site" "$3" "$server/server.mjs" metadata
  fi
  # WebAssembly reserves 10 GB of address space unless told not to, which many login nodes forbid.
  flag=--disable-wasm-trap-handler
  if [ "$(ulimit -v)" = unlimited ] || ! "$node" $flag -e '' >/dev/null 2>&1 </dev/null; then flag=; fi
  exec "$node" $flag "$server/server.mjs" metadata
}
