#!/usr/bin/env bash
# Runs the topology of docker-compose.yml as local processes on loopback, until interrupted:
# PostgreSQL, Redis with persistence, and three silos with a token and mutual TLS.
# Usage: local-cluster.sh FOLDER   The folder keeps the data, secrets and logs; FOLDER/env sets a shell up as a client.
# COINTCLUSTER names the command (default cointcluster). Ports count up from BASE_PORT (default 5080).
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?Name a folder for the data of the cluster.}"
folder=$(cd "$1" && pwd)
read -r -a tool <<< "${COINTCLUSTER:-cointcluster}"
base=${BASE_PORT:-5080}
PATH=$PATH:$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
for program in "${tool[0]}" initdb postgres pg_isready redis-server openssl curl; do
  command -v "$program" > /dev/null || { echo "$program is not installed, or not on the PATH." >&2; exit 2; }
done

silos=() stores=()
stop() {
  for group in "${silos[*]}" "${stores[*]}"; do
    # shellcheck disable=SC2086
    [ -z "$group" ] || { kill $group 2> /dev/null || true; wait $group || true; }
  done
}
trap stop EXIT
trap 'exit 0' INT TERM

# Waits for a check to pass, while the process that it is about lives.
await() {
  local pid=$1 log=$2
  shift 2
  until "$@" > /dev/null 2>&1; do
    kill -0 "$pid" 2> /dev/null || { cat "$log" >&2; exit 1; }
    sleep 0.2
  done
}

umask 077
[ -e "$folder/secret" ] || openssl rand -hex 24 > "$folder/secret"
[ -e "$folder/token" ] || openssl rand -hex 24 > "$folder/token"
[ -e "$folder/certs" ] || "$here/make-certificates.sh" "$folder/certs" > /dev/null
secret=$(cat "$folder/secret")

# PostgreSQL refuses to run as root.
as_owner=()
mkdir -p "$folder/postgres" "$folder/redis"
if [ "$(id -u)" = 0 ]; then
  as_owner=(setpriv --reuid postgres --regid postgres --init-groups)
  chmod o+x "$folder"
  chown postgres "$folder/postgres" "$folder/secret"
fi
cd "$folder"
[ -e postgres/PG_VERSION ] || "${as_owner[@]}" initdb -D postgres -U cointcluster -A scram-sha-256 --pwfile secret > postgres.log
"${as_owner[@]}" postgres -D postgres -h 127.0.0.1 -p $((base + 3)) -k '' >> postgres.log 2>&1 &
stores+=($!)
await $! postgres.log pg_isready -h 127.0.0.1 -p $((base + 3))

printf 'bind 127.0.0.1\nport %s\nappendonly yes\nappendfsync always\ndir redis\nrequirepass %s\n' $((base + 4)) "$secret" > redis.conf
redis-server redis.conf > redis.log 2>&1 &
stores+=($!)
await $! redis.log grep -q 'Ready to accept' redis.log

cat > ./env <<END
export COINTCLUSTER_TOKEN=$(cat token)
export COINTCLUSTER_CLUSTER=127.0.0.1:$((base + 8)),127.0.0.1:$((base + 9)),127.0.0.1:$((base + 10))
export COINTCLUSTER_TLS_CA=$(printf %q "$folder/certs/ca.pem")
export COINTCLUSTER_TLS_CERTIFICATE=$(printf %q "$folder/certs/client.pem")
export COINTCLUSTER_TLS_KEY=$(printf %q "$folder/certs/client.key")
END
# shellcheck disable=SC1091
. ./env
export COINTCLUSTER_POSTGRES="Host=127.0.0.1;Port=$((base + 3));Database=postgres;Username=cointcluster;Password=$secret"
export COINTCLUSTER_REDIS="127.0.0.1:$((base + 4)),password=$secret"
for i in 0 1 2; do
  "${tool[@]}" serve --urls "http://127.0.0.1:$((base + i))" --silo-port $((base + 5 + i)) --gateway-port $((base + 8 + i)) \
    --tls-certificate certs/silo.pem --tls-key certs/silo.key >> "silo$i.log" 2>&1 &
  silos+=($!)
done
for i in 0 1 2; do await "${silos[i]}" "silo$i.log" curl -fs --noproxy '*' "http://127.0.0.1:$((base + i))/readyz"; done

echo "ready: three silos answer HTTP on 127.0.0.1:$base to $((base + 2)). In another shell: . $folder/env"
wait "${silos[@]}"
