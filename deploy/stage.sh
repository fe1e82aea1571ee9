#!/bin/sh
# Fills a new folder with what the image holds: the package of a built checkout, and the production dependencies at the
# versions of the lockfile.
set -eu
mkdir "${1:?Name the folder to create.}"
folder=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."

npm pack --ignore-scripts --loglevel=error --pack-destination "$folder"
cp package-lock.json .npmrc "$folder"
cd "$folder"
tar --extract --gzip --no-same-owner --strip-components=1 --file retort-*.tgz
rm retort-*.tgz
npm ci --omit=dev --ignore-scripts --prefer-offline --loglevel=error
mkdir bin
ln -s ../cli/bin/retort.js bin/retort
