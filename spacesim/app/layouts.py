"""Keyboard layouts. A key's place is named by what a US keyboard has there."""

US = "1234567890-=" "qwertyuiop[]" "asdfghjkl;'" "`\\" "zxcvbnm,./"  # fmt: skip
# What other keyboards have in the same places, for systems that report a key by its meaning.
PRESETS = {
    "qwerty": US,
    "azerty": "&é\"'(-è_çà)=" "azertyuiop^$" "qsdfghjklmù" "²*" "wxcvbn,;:!",
    "qwertz": "1234567890ß´" "qwertzuiopü+" "asdfghjklöä" "^#" "yxcvbnm,.-",
}  # fmt: skip
# X11's keycodes are places.
X11_PLACES = dict(
    zip([*range(10, 22), *range(24, 36), *range(38, 49), 49, *range(51, 62)], US, strict=True)
)


def engravings(characters: str) -> dict[str, str]:
    """For each place, what to call it, given a layout's characters in the order of US.

    Keyboards for other scripts carry the US letters too, and all carry the digits.
    """
    return {
        place.upper(): own.upper() if own.isascii() else own
        for place, own in zip(US, characters, strict=True)
        if "!" <= own <= "ÿ" and not place.isdigit()
    }
