#!/usr/bin/env bash
# Makes a development authority, and from it a certificate for silos and one for clients.
# Usage: make-certificates.sh FOLDER [DNS-NAME...]   The names are for HTTPS, beside localhost.
set -euo pipefail
folder=${1:?Name a folder for the certificates.}
shift
if [ -e "$folder/ca.key" ]; then
  echo "$folder holds an authority already. Name another folder, or remove that one." >&2
  exit 2
fi

names=DNS:localhost,IP:127.0.0.1
for name in "$@"; do names+=",DNS:$name"; done

mkdir -p "$folder"
cd "$folder"
umask 077
request=(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 825)
quietly() { local said; said=$("$@" 2>&1) || { echo "$said" >&2; return 1; }; }

quietly "${request[@]}" -subj "/CN=CointCluster development authority" -keyout ca.key -out ca.pem \
  -addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign
for holder in silo client; do
  quietly "${request[@]}" -subj "/CN=cointcluster-$holder" -CA ca.pem -CAkey ca.key -keyout "$holder.key" -out "$holder.pem" \
    -addext basicConstraints=critical,CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth -addext "subjectAltName=$names"
done
chmod 644 ./*.pem
echo "Wrote ca.pem, silo.pem, silo.key, client.pem and client.key to $folder. Keep ca.key off the servers."
