# SPDX-License-Identifier: GPL-3.0-or-later
"""The add-on for Blender. This is a package so that its `build` differs from that of the other add-on."""
