"""Writes the archives that ArchiveTests reads, with NumPy and h5py. The grid has 6 x 6 points at -3, -2, ..., 2."""

import os

import h5py
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))
x = np.arange(-3.0, 3)
v = np.arange(36.0).reshape(6, 6)
psi = v + 1j * (40 - v)

np.savez("one.npz", v)
np.savez("axes.npz", x=x, y=x, v=v, mass=2.0, title="trap", settings={"a": 1})
np.savez("other-box.npz", x=np.linspace(-3, 3, 6), v=v)
np.savez_compressed(
    "many.npz", v=v, fortran=np.asfortranarray(v), big=v.astype(">f4"), counts=v.astype(int), psi=psi, stack=[0 * psi, psi], title="trap"
)

for version in ("earliest", "latest"):
    with h5py.File(f"{version}.h5", "w", libver=version) as file:
        file["v"], file["big"], file["half"], file["counts"] = v, v.astype(">f8"), v.astype("f2"), v.astype(">i2")
        file["psi"], file["psi64"], file["psi_big"] = psi, psi.astype("c8"), psi.astype(">c16")
        file["mask"], file["title"], file["mass"] = v > 0, "trap", 2.0
        file["data/trap/v"] = v
        file["soft"], file["dangling"], file["data/up"] = h5py.SoftLink("/v"), h5py.SoftLink("/gone"), file["data"]
        file["elsewhere"] = h5py.ExternalLink("gone.h5", "/v")
        file.create_dataset("gzip", data=v, chunks=(4, 4), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("stack", data=[0 * psi, psi], maxshape=(None, 6, 6), chunks=(1, 6, 6), compression="gzip")
        file.create_dataset("lzf", data=np.ones((6, 6)), compression="lzf")
        file.create_dataset("filled", (6, 6), "f8", chunks=(3, 6), fillvalue=1.5)[:3] = v[:3]
        file.create_dataset("unwritten", (6, 6), "f8", fillvalue=1.5)

with h5py.File("netcdf.nc", "w", track_order=True) as file:
    for name, points in {"x": x, "y": x, "time": [0, 1]}.items():
        file.create_dataset(name, data=points).make_scale(name)
    for name, values, axes in [("xy", v, "x y"), ("yx", v.T, "y x"), ("tyx", [v.T, v.T], "time y x"), ("packed", v, "x y")]:
        for axis, scale in zip(file.create_dataset(name, data=values).dims, axes.split()):
            axis.attach_scale(file[scale])
    file["packed"].attrs["scale_factor"] = 0.5

# As MATLAB's `save -v7.3` lays a file out.
with h5py.File("matlab.mat", "w", userblock_size=512) as file:
    file["v"], file["x"] = v.T, x[:, None]
    file["psi"] = np.ascontiguousarray(psi.T).view([("real", "f8"), ("imag", "f8")])
    for data in file.values():
        data.attrs["MATLAB_class"] = np.bytes_("double")
with open("matlab.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64, HDF5 schema 1.00 .".ljust(124) + b"\0\2IM")
