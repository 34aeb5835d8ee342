#!/usr/bin/env bash
# Runs a command on a screen and a session bus of its own. The window manager is there because
# native dialogs and menus take no keys without one.
set -euo pipefail
unset WAYLAND_DISPLAY
export LC_ALL=C.UTF-8 LANGUAGE=en
export GDK_BACKEND=x11 NO_AT_BRIDGE=1 GTK_USE_PORTAL=0 GIO_USE_VFS=local GSETTINGS_BACKEND=memory
# With no graphics card, compositing stalls for seconds while its shaders compile.
export WEBKIT_DISABLE_COMPOSITING_MODE=1

exec xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24' dbus-run-session -- bash -c '
  openbox >/dev/null 2>&1 &
  trap "kill $!" EXIT
  timeout 30 bash -c "until xdotool get_desktop >/dev/null 2>&1; do sleep 0.1; done"
  "$@"
' bash "$@"
