"""Keyboard layouts. A key's place is named by what a US keyboard has there."""

from spacesim.desktop.system import PLACES

# What other keyboards have in the same places. With one of these named in the key file, a key is
# found by its character, which helps where the places are wrong, as over some remote desktops.
PRESETS = {
    "qwerty": PLACES,
    "azerty": "".join(["&é\"'(-è_çà)=", "azertyuiop^$", "qsdfghjklmù", "²*", "wxcvbn,;:!"]),
    "qwertz": "".join(["1234567890ß´", "qwertzuiopü+", "asdfghjklöä", "^#", "yxcvbnm,.-"]),
}


def engravings(characters: str) -> dict[str, str]:
    """For each place, what to call it, given a layout's characters in the order of PLACES.

    Keyboards for other scripts carry the US letters too, and all carry the digits.
    """
    return {
        place.upper(): own.upper() if own.isascii() else own
        for place, own in zip(PLACES, characters, strict=True)
        if "!" <= own <= "ÿ" and not place.isdigit()
    }
