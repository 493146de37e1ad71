# A limit on r from Q and U on a cut sky, with 1/f noise. The simulated sky has no tensors.
#   skylike simulate examples/b-modes.yaml --at r=0 --output qu.fits
#   skylike fit examples/b-modes.yaml --set map.file=qu.fits --output results-r
map: {file: qu.fits, stokes: QU, nside: 16, frame: galactic}
mask: {galactic_cut_deg: 20}
noise:
  uk_arcmin: 10
  correlated: {knee: 10, slope: -2}
beam: {fwhm_arcmin: 300}
model: {type: template}
params:
  amplitude: 1
  r: {start: 0.01}
