"""A planet's cube maps on the GPU. Each size is made when the picture first needs it."""

from concurrent.futures import Future
from functools import partial

from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Texture
from spacesim.rotation.vectors import AnyArray
from spacesim.world.generated import background, maps
from spacesim.world.generated.cache import ArrayFactory, LazyArray, cached
from spacesim.world.generated.surfaces import FAR_SIDES, NEAR_SIDES, faces_of

TEXELS = 1.4  # along a map's side, for each pixel of the planet's radius


class SurfaceMaps:
    """The maps of one planet, by their sides. They replace mipmaps, which are slow on llvmpipe."""

    fineness = 1.0  # how much nearer than usual one may come before the texels show

    def __init__(self) -> None:
        self._textures: dict[int, Texture] = {}

    def prepare(self, pixels: float) -> None:
        """Start on what is slow to make, for a planet whose radius is so many pixels."""

    def texture(self, pixels: float, wait: bool) -> Texture | None:
        """Return the coarsest map with a texel to each pixel. Without `wait`, any may stand in."""
        raise NotImplementedError

    def dispose(self) -> None:
        for texture in self._textures.values():
            texture.dispose()


class GeneratedMaps(SurfaceMaps):
    """Maps from a function such as `surface_maps`, whose last argument asks for the near ones."""

    def __init__(self, gpu: GpuCache, make: ArrayFactory, *arguments: str | int) -> None:
        super().__init__()
        self._gpu = gpu
        self._far = partial(cached, make, *arguments, False)
        self._near = LazyArray(make, *arguments, True)

    def prepare(self, pixels: float) -> None:
        if TEXELS * pixels > FAR_SIDES[0]:
            self._near.get(block=False)

    def texture(self, pixels: float, wait: bool) -> Texture | None:
        sides = (side for side in NEAR_SIDES + FAR_SIDES if side >= TEXELS * pixels)
        side = min(sides, default=NEAR_SIDES[0])
        if side not in self._textures:
            if side in FAR_SIDES:
                if not (wait or self._textures or self._gpu.may_add_planet()):
                    return None
                levels = self._far()
            elif (near := self._near.get(wait)) is not None:
                levels = near
            else:
                return self.texture(FAR_SIDES[0] / 2, wait)
            self._textures[side] = Texture.of("surface", faces_of(levels, side))
        return self._textures[side]

    def forget_near(self) -> None:
        """Free the large maps. They come back from the cache when they are needed."""
        self._near.forget()
        for side in [side for side in self._textures if side not in FAR_SIDES]:
            self._textures.pop(side).dispose()

    def dispose(self) -> None:
        self.forget_near()
        super().dispose()


class PictureMaps(SurfaceMaps):
    """Maps from a user's equirectangular picture."""

    def __init__(self, texels: AnyArray) -> None:
        super().__init__()
        self._texels, self._sides = texels, maps.sides_for(texels)
        self._making: dict[int, Future[AnyArray]] = {}

    def texture(self, pixels: float, wait: bool) -> Texture | None:
        side = next((side for side in self._sides if side >= TEXELS * pixels), self._sides[-1])
        if side in self._textures:
            return self._textures[side]
        if wait:
            faces = maps.cube_map(self._texels, side)
        elif not self._textures:  # a coarse one is made at once
            side = self._sides[1]
            faces = maps.cube_map(self._texels, side)
        else:
            if side not in self._making:
                self._making[side] = background.submit(partial(maps.cube_map, self._texels, side))
            if not self._making[side].done():
                return self._textures[max(self._textures)]
            faces = self._making.pop(side).result()
        self._textures[side] = Texture.of("surface", faces)
        return self._textures[side]
