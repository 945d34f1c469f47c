"""A silicon strip through a square turned by 45 degrees, in 3D with Meep. See fdtd-diamond.ts.

The one argument is the geometry as JSON. With "steps" it times that many steps, and otherwise it solves.
Lengths are in um. Prints one line of JSON.
"""
import atexit
import json
import sys
import time
from types import SimpleNamespace

import meep as mp
import numpy as np

a = SimpleNamespace(**json.loads(sys.argv[1]))
mp.verbosity(0)
atexit.unregister(mp.report_elapsed_time)

core = mp.Medium(index=a.core)
side = a.diagonal / np.sqrt(2)
inside = mp.Vector3(*[2 * half for half in a.halves])
window = mp.Vector3(0, inside.y, inside.z)
parity = mp.EVEN_Z + mp.ODD_Y
frequencies = 1 / np.array(a.wavelengths)
pulse = mp.GaussianSource(1 / 1.55, fwidth=0.25)
sim = mp.Simulation(
    cell_size=inside + mp.Vector3(1, 1, 1) * (2 * a.layers / a.resolution),
    boundary_layers=[mp.PML(a.layers / a.resolution)],
    geometry=[
        mp.Block(mp.Vector3(mp.inf, a.width, a.height), material=core),
        mp.Block(mp.Vector3(side, side, a.height), e1=mp.Vector3(1, 1), e2=mp.Vector3(-1, 1), material=core),
    ],
    default_material=mp.Medium(index=a.cladding),
    sources=[mp.EigenModeSource(pulse, mp.Vector3(-a.port - 0.2), size=window, eig_parity=parity)],
    symmetries=[mp.Mirror(mp.Y, phase=-1), mp.Mirror(mp.Z)],
    resolution=a.resolution,
)
ports = [sim.add_mode_monitor(frequencies, mp.ModeRegion(mp.Vector3(x), window)) for x in (-a.port, a.port)]

if hasattr(a, "steps"):
    components = [mp.Ex, mp.Ey, mp.Ez, mp.Hx, mp.Hy, mp.Hz]
    sim.add_dft_fields(components, [1 / 1.55], center=mp.Vector3(), size=mp.Vector3(inside.x, inside.y))
    sim.init_sim()
    # The first steps allocate the absorbing layers' arrays.
    for _ in range(10):
        sim.fields.step()
    start = time.process_time()
    for _ in range(a.steps):
        sim.fields.step()
    print(json.dumps({"seconds": time.process_time() - start}))
else:
    sim.run(until_after_sources=mp.stop_when_fields_decayed(5, mp.Hz, mp.Vector3(a.port), 1e-6))
    near, far = (sim.get_eigenmode_coefficients(p, [1], eig_parity=parity).alpha[0] for p in ports)
    through = far[:, 0] / near[:, 0]
    turn = np.angle(through[0] / through[1]) + np.angle(through[1] / through[2])
    figures = {
        "transmission": list(abs(through) ** 2),
        "reflection": list(abs(near[:, 1] / near[:, 0]) ** 2),
        "delay_fs": turn / (2 * np.pi * (frequencies[0] - frequencies[2]) * 0.299792458),
    }
    print(json.dumps(figures))
