"""The places of the keys, by the numbers that each system gives them whatever the layout."""

# The keys that type a character, row by row. A place is named by what a US keyboard has there.
PLACES = "".join(["1234567890-=", "qwertyuiop[]", "asdfghjkl;'", "`\\", "zxcvbnm,./"])

_SCAN_CODES = [*range(0x02, 0x0E), *range(0x10, 0x1C), *range(0x1E, 0x2A), *range(0x2B, 0x36)]
WINDOWS_PLACES = dict(zip(_SCAN_CODES, PLACES, strict=True))
# The keypad's digits, from 0 to 9.
WINDOWS_KEYPAD = (0x52, 0x4F, 0x50, 0x51, 0x4B, 0x4C, 0x4D, 0x47, 0x48, 0x49)

# X11's keycodes are the same numbers plus eight.
X11_PLACES = {code + 8: place for code, place in WINDOWS_PLACES.items()}
X11_KEYPAD = tuple(code + 8 for code in WINDOWS_KEYPAD)

_KEY_CODES = bytes.fromhex(
    "12 13 14 15 17 16 1a 1c 19 1d 1b 18 "
    "0c 0d 0e 0f 11 10 20 22 1f 23 21 1e "
    "00 01 02 03 05 04 26 28 25 29 27 "
    "32 2a "
    "06 07 08 09 0b 2d 2e 2b 2f 2c"
)
MACOS_PLACES = dict(zip(_KEY_CODES, PLACES, strict=True))
# On a European keyboard the key under Esc has a code of its own, and 0x32 is beside the left Shift.
MACOS_ALL_PLACES = MACOS_PLACES | {0x0A: "`"}
MACOS_KEYPAD = tuple(bytes.fromhex("52 53 54 55 56 57 58 59 5b 5c"))
