"""Simulated skies of a satellite, and of a deep survey from the ground."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

import healpy
import numpy

Noise = float | dict[str, float]

MEAN_HITS = 400
TRUTH = {"amplitude": 1.0, "tilt": 0.0}

RUN_FILE = """\
map: {{file: {name}.fits, stokes: {stokes}}}
mask: {{file: mask-{nside}.fits}}
noise:
  hits_map: {{file: hits-{nside}.fits}}
  sigma0: {sigma0}
beam: {{fwhm_arcmin: {fwhm}}}
lmax: {lmax}
model: {{type: template, pivot: {pivot}}}
params:
  amplitude: {{start: 0.9}}
  tilt: {{start: 0.05}}
method: {{realizations: 50, seed: 1}}
"""

GROUND_RUN_FILE = """\
map: {file: ground.fits, stokes: QU}
noise:
  hits_map: {file: ground-hits.fits}
  sigma0: 0.08
  correlated: {knee: 50, slope: -2.5}
beam: {fwhm_arcmin: 30}
lmax: 320
model: {type: template, pivot: 100}
params:
  r: {start: 0.05}
  A_lens: {start: 0.8}
method: {realizations: 50, seed: 1}
"""

CHANNEL = """\
- name: c{index}
  frequency_ghz: {ghz}
  map: {{file: {name}/c{index}.fits, stokes: QU, nside: 64}}
  mask: {{file: {name}-mask-{index}.fits}}
  noise: {{uk_arcmin: {depth}, correlated: {{knee: {knee}, slope: -2.5}}}}
  beam: {{fwhm_arcmin: {fwhm}}}
"""

CHANNELS_MODEL = """\
lmax: 128
model: {type: template}
foregrounds: [dust, synchrotron]
params: {r: {start: 0.01}, dust_EE: 56, dust_BB: 28, sync_EE: 9, sync_BB: 1.6}
"""


@dataclass(frozen=True)
class Satellite:
    """A temperature survey. Its depth is that of a pixel with the mean number of hits."""

    nside: int
    fwhm_arcmin: float
    uk_arcmin: float
    lmax: int


def write_survey(folder: Path, nside: int) -> None:
    """A mask that keeps 77% of the sky, and hits that peak at the ecliptic poles."""
    pixels = numpy.arange(healpy.nside2npix(nside))
    theta, phi = healpy.pix2ang(nside, pixels)
    latitude = numpy.degrees(numpy.pi / 2 - theta)
    mask = abs(latitude) > 12.5 + 8 * numpy.cos(phi) + 4 * numpy.sin(3 * phi + numpy.sign(latitude))
    random = numpy.random.default_rng(1)
    for centre in random.standard_normal((600, 3)):
        radius = numpy.radians(random.uniform(0.3, 0.9))
        mask[healpy.query_disc(nside, centre / numpy.linalg.norm(centre), radius)] = False
    pole = healpy.ang2vec(96.4, 29.8, lonlat=True)
    height = numpy.sin(theta) * (pole[0] * numpy.cos(phi) + pole[1] * numpy.sin(phi))
    height += pole[2] * numpy.cos(theta)
    hits = 1 / numpy.sqrt(1.01 - height**2)
    hits = numpy.rint(MEAN_HITS * hits / hits.mean())
    healpy.write_map(folder / f"mask-{nside}.fits", mask, dtype=numpy.uint8, overwrite=True)
    healpy.write_map(folder / f"hits-{nside}.fits", hits, dtype=numpy.int32, overwrite=True)


def simulate(launcher: Path, folder: Path, nside: int, depth: int = 1, stokes: str = "I") -> Path:
    """The run file of a sky whose beam follows its pixels, with `depth` times less noise."""
    scale = nside / 256 / depth
    sigma0: Noise = 600 * scale if stokes == "I" else {"I": 300 * scale, "P": 100 * scale}
    run = folder / f"sky-{nside}-{depth}-{stokes}.yaml"
    return observe(launcher, run, nside, stokes, sigma0, 24 * 256 / nside, 5 * nside // 2)


def simulate_satellite(launcher: Path, folder: Path, sky: Satellite) -> Path:
    """The run file of a sky with the same mask and scan, and a beam and depth of its own."""
    sigma0 = sky.uk_arcmin / healpy.nside2resol(sky.nside, arcmin=True) * MEAN_HITS**0.5
    run = folder / f"satellite-{sky.nside}-{sky.fwhm_arcmin:g}-{sky.uk_arcmin:g}-{sky.lmax}.yaml"
    return observe(launcher, run, sky.nside, "I", round(sigma0, 3), sky.fwhm_arcmin, sky.lmax)


def observe(
    launcher: Path,
    run: Path,
    nside: int,
    stokes: str,
    sigma0: Noise,
    fwhm: float,
    lmax: int,
) -> Path:
    """Writes a satellite's run file and its map, unless the map is there already."""
    if not run.with_suffix(".fits").exists():
        write_survey(run.parent, nside)
        run.write_text(
            RUN_FILE.format(
                name=run.stem,
                nside=nside,
                stokes=stokes,
                sigma0=sigma0,
                fwhm=fwhm,
                lmax=lmax,
                pivot=min(nside, 250),
            )
        )
        draw(launcher, run, ",".join(f"{name}={value}" for name, value in TRUTH.items()))
    return run


def in_bands(run: Path, count: int) -> Path:
    """The run file of the same sky, with bands of nearly equal width from 2 to its lmax."""
    text = run.read_text()
    lmax = int(text.partition("lmax: ")[2].split()[0])
    edges = [round(edge) for edge in numpy.linspace(2, lmax + 1, count + 1)]
    model = f"model: {{type: bandpowers, edges: {edges}}}\n"
    banded = run.with_name(f"{run.stem}-{count}-bands.yaml")
    banded.write_text(text.partition("model:")[0] + model + "method:" + text.split("method:")[1])
    return banded


def simulate_ground(launcher: Path, folder: Path) -> Path:
    """The run file of two fields on a quarter of the sky, whose hits fall 1,000-fold outwards."""
    theta, phi = healpy.pix2ang(128, numpy.arange(healpy.nside2npix(128)))
    longitude, latitude = numpy.degrees(phi), 90 - numpy.degrees(theta)
    hits = numpy.zeros(theta.size)
    for x, y, width, height, peak in ((110, -40, 100, 27, 1.0), (280, 0, 35, 23, 0.4)):
        radius = ((longitude - x) / width) ** 4 + ((latitude - y) / height) ** 4
        hits += peak * numpy.clip(1 - radius, 0, None) ** 2
    hits[hits < 1e-3] = 0
    healpy.write_map(folder / "ground-hits.fits", hits, dtype=numpy.float64, overwrite=True)
    run = folder / "ground.yaml"
    run.write_text(GROUND_RUN_FILE)
    draw(launcher, run, "r=0.01,A_lens=1")
    return run


def simulate_channels(launcher: Path, folder: Path, count: int, own_masks: bool) -> Path:
    """The run file of a tenth of the sky from 27 to 280 GHz, as deep in all for any count."""
    name = f"channels-{count}-{own_masks}"
    theta, _ = healpy.pix2ang(64, numpy.arange(healpy.nside2npix(64)))
    text = "channels:\n"
    for index, ghz in enumerate(numpy.geomspace(27, 280, count)):
        holes = numpy.random.default_rng(index if own_masks else 0).random(theta.size) < 0.003
        mask = (numpy.cos(theta) > 0.8) & ~holes
        mask_file = folder / f"{name}-mask-{index}.fits"
        healpy.write_map(mask_file, mask, dtype=numpy.uint8, overwrite=True)
        depth = count**0.5 * ((110 / ghz) ** 2 + (ghz / 110) ** 2) / 2
        text += CHANNEL.format(
            name=name, index=index, ghz=ghz, depth=depth, knee=15 + ghz / 8, fwhm=5000 / ghz
        )
    run = folder / f"{name}.yaml"
    run.write_text(text + CHANNELS_MODEL)
    draw(launcher, run, "r=0.01", suffix="")
    return run


def draw(launcher: Path, run: Path, at: str, suffix: str = ".fits") -> None:
    output = run.with_suffix(suffix)
    if not output.exists():
        command = [str(launcher), "simulate", str(run), "--at", at, "--output", str(output)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
