# r from Q and U at three frequencies, with dust and synchrotron marginalised.
#   skylike simulate examples/foregrounds/run.yaml --at r=0.05 --output examples/foregrounds/sky
#   skylike fit examples/foregrounds/run.yaml --output results-foregrounds
channels:
  - name: f040
    frequency_ghz: 40
    map: {file: sky/f040.fits, stokes: QU, nside: 16, frame: galactic}
    noise: {uk_arcmin: 20}
    beam: {fwhm_arcmin: 600}
  - name: f100
    frequency_ghz: 100
    map: {file: sky/f100.fits, stokes: QU, nside: 16, frame: galactic}
    noise: {uk_arcmin: 4}
    beam: {fwhm_arcmin: 540}
  - name: f220
    frequency_ghz: 220
    map: {file: sky/f220.fits, stokes: QU, nside: 16, frame: galactic}
    noise: {uk_arcmin: 15}
    beam: {fwhm_arcmin: 540}
mask: {galactic_cut_deg: 30}
model: {type: template}
foregrounds: [dust, synchrotron]
params:
  amplitude: 1
  r: {start: 0.02}
  dust_EE: {start: 20}
  dust_BB: {start: 10}
  dust_beta: {start: 1.54, prior: {mean: 1.54, sigma: 0.11}}
  sync_EE: {start: 2}
  sync_BB: {start: 1}
