# SPDX-License-Identifier: GPL-3.0-or-later
"""All that knows Bonsai. It is imported only within functions, because it may be enabled later or not at all."""
