"""A fenced robot cell, centred on the origin, with its loading opening at -y and its door at +x."""
