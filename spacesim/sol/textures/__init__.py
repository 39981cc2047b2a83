"""The maps of the bodies. Earth's is a photograph, and the others are painted from published facts.

A map is a cube map: the colour, and then the slope eastward or, for Earth, the cloud. Places are
degrees north and degrees east, and sizes are degrees of arc.

    maps.py      which function paints each body
    painting.py  how colours, ovals and craters are painted on a sphere
    rocky.py     Mercury, the Moon, Mars and Pluto
    moons.py     Jupiter's moons
    cloudy.py    Venus and the giants, and Saturn's rings
    earth.py     NASA's Blue Marble
"""
