#!/usr/bin/env bash
# Draws the bitmap icons from assets/icon.svg. Needs rsvg-convert and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/../assets"

for size in 32 128 512; do
  rsvg-convert --width "$size" --height "$size" icon.svg --output "icons/${size}x${size}.png"
done
convert icons/512x512.png -define icon:auto-resize=64,48,32,16 icons/icon.ico
