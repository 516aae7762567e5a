"""Bitmaps, compared with a tolerance by Pillow.

What is stored is a hash of the pixels and a thumbnail. Each pixel of that is the mean of a block,
so that the noise of compression and dithering cancels while a moved line or digit does not.
"""

import base64
import io

import numpy as np
from PIL import Image, ImageChops, ImageSequence

from stuessi.publish.drift.series import Series, digest_of

TOLERANCE = 2
"""How far a colour of the thumbnail may move, of 255 levels."""
SIDE = 96
"""The thumbnail's longer side, in pixels."""
MOST_FRAMES = 6
"""Of an animation, the thumbnail shows these many at equal steps. The hash covers all."""


def read_bitmaps(name: str, files: list[bytes]) -> Series:
    """One picture, or the frames of one animation. Files that are neither are only hashed."""
    try:
        frames = [
            _on_white(frame)
            for content in files
            for frame in ImageSequence.Iterator(Image.open(io.BytesIO(content)))
        ]
    except (OSError, ValueError, Image.DecompressionBombError):
        return Series(name, [], digest=digest_of(b"".join(files)))
    size = f"{frames[0].width} by {frames[0].height}"
    if len(frames) > 1:
        size += f", {len(frames)} frames"
    digest = digest_of("".join(digest_of(frame.tobytes()) for frame in frames))
    return Series(name, [size], digest=digest, thumbnail=_thumbnail(frames))


def distance(old: str, new: str) -> int:
    """The largest difference of a colour between two thumbnails."""
    first, second = (Image.open(io.BytesIO(base64.b64decode(text))) for text in (old, new))
    return int(np.max(ImageChops.difference(first, second).getextrema()))


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # sixteen bits of grey, which a conversion would clip
        image = Image.fromarray((np.asarray(image) // 256).astype(np.uint8))
    white = Image.new("RGBA", image.size, "white")
    return Image.alpha_composite(white, image.convert("RGBA")).convert("RGB")


def _thumbnail(frames: list[Image.Image]) -> str:
    count = min(len(frames), MOST_FRAMES)
    reduction = max(max(frames[0].size) / SIDE, 1)
    width, height = (max(round(side / reduction), 1) for side in frames[0].size)
    strip = Image.new("RGB", (width * count, height))
    for position, number in enumerate(np.linspace(0, len(frames) - 1, count).astype(int)):
        small = frames[number].resize((width, height), Image.Resampling.BOX)
        strip.paste(small, (position * width, 0))
    file = io.BytesIO()
    strip.save(file, "png", optimize=True)
    return base64.b64encode(file.getvalue()).decode()
