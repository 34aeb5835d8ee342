#!/usr/bin/env bash
# Packs the two programs in target/release, or in the folder given, as
# target/package/entente_VERSION_ARCHITECTURE.deb.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

programs=${1:-${CARGO_TARGET_DIR:-target}/release}
version=$("$programs/entente" --version | cut -d ' ' -f 2)
architecture=$(dpkg --print-architecture)
rm -rf target/package
root=$PWD/target/package/debian/entente
share=$root/usr/share

install -D -t "$root/usr/bin" "$programs/entente" "$programs/entente-desktop"
install -D -m 644 -t "$share/applications" packaging/entente.desktop
install -D -m 644 -t "$share/mime/packages" packaging/entente.xml
install -D -m 644 assets/icon.svg "$share/icons/hicolor/scalable/apps/entente.svg"
for size in 32x32 128x128 512x512; do
  install -D -m 644 "assets/icons/$size.png" "$share/icons/hicolor/$size/apps/entente.png"
done
install -D -m 644 -t "$share/doc/entente" ./*.md LICENSE-*
install -D -m 644 -t "$share/doc/entente/docs" docs/*.md
install -D -m 644 -t "$share/doc/entente/assets/screenshots" assets/screenshots/*.png
cat LICENSE-MIT LICENSE-APACHE >"$share/doc/entente/copyright"
python3 packaging/third_party_licences.py >"$share/doc/entente/third-party-licences.txt"

"$programs/entente" manpages "$share/man/man1"
gzip -9n "$share"/man/man1/*

completions() { "$programs/entente" completions "$1" | install -D -m 644 /dev/stdin "$share/$2"; }
completions bash bash-completion/completions/entente
completions zsh zsh/vendor-completions/_entente
completions fish fish/vendor_completions.d/entente.fish

# dpkg-shlibdeps runs only beside a debian/control, though it needs nothing from it.
mkdir "$root/DEBIAN"
touch target/package/debian/control
libraries=$(cd target/package && dpkg-shlibdeps -O --warnings=0 "$root"/usr/bin/*)

cat >"$root/DEBIAN/control" <<CONTROL
Package: entente
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The Entente project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${libraries#shlibs:Depends=}, desktop-file-utils, hicolor-icon-theme, shared-mime-info, tzdata
Section: net
Priority: optional
Description: offer SOAP services to the partners of a federation
 Entente restates the access requirements of a WSDL contract in a federation's
 shared attributes, and shows who will get in. This package has the desktop
 app and the command line.
CONTROL
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

dpkg-deb --root-owner-group --build "$root" "target/package/entente_${version}_$architecture.deb"
rm -r target/package/debian
