import pytest


@pytest.mark.x11
@pytest.mark.parametrize(
    ("resources", "dpi"),
    [
        (b"Xcursor.size:\t24\nXft.dpi:\t115.2\n", 115.2),
        (b"*dpi: 144", 144),
        (b"Xft.dpi: auto", 96),
        (b"Xft.dpi: 0", 96),
        (b"", 96),
    ],
)
def test_x11s_setting_is_read_however_it_is_written(resources, dpi):
    from spacesim.desktop.x11 import dpi_in

    assert dpi_in(resources) == dpi


@pytest.mark.parametrize(
    ("screen", "scale", "zoom"),
    [((1366, 768), 1, 1), ((1024, 768), 1, 0.8), ((2560, 1440), 1.5, 1.5), ((1366, 768), 1.25, 1)],
)
def test_the_default_window_follows_the_scale_and_stays_on_the_screen(screen, scale, zoom):
    from spacesim.desktop.window import default_zoom

    assert default_zoom(screen, scale) == zoom
