"""With h5py, netCDF4 and xarray: `write FOLDER` makes files for hdf5_peers_test.go, and `check FOLDER` opens ours.

The flow is u = 1 + x + 10y, v = 2 + 3x − y, plus t in u. The grid is square, so that shapes do not tell x from y.
"""
import os
import sys
from typing import Any

import h5py
import netCDF4
import numpy as np
import xarray

x, y, times = np.arange(4.0), np.arange(4.0) / 2, np.array([0.0, 1.0, 2.0])
X, Y = np.meshgrid(x, y)
U, V = 1 + X + 10 * Y, 2 + 3 * X - Y


def scaled(file: Any, **options: Any) -> Any:
    """Adds u and v, indexed by y and x, with their dimension scales."""
    for name, values in ("x", x), ("y", y):
        file[name] = values
        file[name].make_scale(name)
    for name, values in ("u", U), ("v", V):
        if name not in file:
            file.create_dataset(name, data=values, **options)
        for k, axis in enumerate("yx"):
            file[name].dims[k].attach_scale(file[axis])
    return file


def write_plain() -> None:
    kinds: dict[str, dict[str, Any]] = {
        "half": {"dtype": "f2"}, "big_endian": {"dtype": ">f4"}, "long_double": {"dtype": np.longdouble},
        "gzip": {"chunks": (3, 3), "compression": "gzip", "shuffle": True, "fletcher32": True},
        "lzf": {"compression": "lzf"},
    }
    for name, options in kinds.items():
        scaled(h5py.File(name + ".h5", "w"), **options).close()
    scaled(h5py.File("latest.h5", "w", libver="latest"), chunks=(2, 3), maxshape=(None, 4)).close()
    scaled(h5py.File("user_block.dat", "w", userblock_size=1024)).close()
    scaled(h5py.File("long_user_block.h5", "w", userblock_size=8192)).close()
    with h5py.File("groups.h5", "w") as f:
        scaled(f.create_group("run/last"))
        f["run/last/up"] = f["run"]
        f["title"] = "a flow"
    with h5py.File("labels.h5", "w") as f:
        f["x"], f["y"], f["velocity"] = x.astype("i2"), y, np.stack([U, V], axis=-1)
        f["velocity"].dims[0].label, f["velocity"].dims[1].label = "y", "x"
    with h5py.File("meshes.h5", "w") as f:
        f["grid/X"], f["grid/Y"], f["flow/u"], f["flow/v"] = X, Y, U, V
        f["flow/u"].attrs["DIMENSION_LIST"] = "not a list"
    for t in times:
        with h5py.File(f"timed_{t:.0f}.h5", "w") as f:
            f["u"], f.attrs["time"] = U + t, t
            scaled(f)
    with scaled(h5py.File("masked.h5", "w")) as f:
        f["u"][2, 2], f["mask"] = 900, (X == 2) & (Y == 1)


def write_gaps() -> None:
    for name, fill in ("unwritten", None), ("marked", -999):
        with h5py.File(name + ".h5", "w") as f:
            u = f.create_dataset("u", U.shape, "f8", chunks=(1, 1), fillvalue=fill, compression="gzip")
            for j, i in np.ndindex(4, 4):
                if (j, i) != (2, 2):
                    u[j, i] = U[j, i]
            scaled(f)
    with h5py.File("never.h5", "w") as f:
        f.create_dataset("u", U.shape, "f8")
        scaled(f)
    with h5py.File("bomb.h5", "w") as f:
        f["x"] = f["y"] = np.arange(10000.0)
        f.create_dataset("u", (10000, 10000), "f8", chunks=(10, 10), fillvalue=np.nan)[0, 0] = 1
    with h5py.File("rows.h5", "w") as f:
        f["low"], f["high"], f["u"] = U[:2], U[2:], U
    sources = {"virtual": "rows.h5", "virtual_lost": "lost.h5", "virtual_holed": None}
    for name, second in sources.items():
        layout = h5py.VirtualLayout(U.shape, "f8")
        layout[:2] = h5py.VirtualSource("rows.h5", "low", (2, 4))
        if second:
            layout[2:] = h5py.VirtualSource(second, "high", (2, 4))
        with h5py.File(name + ".h5", "w") as f:
            f.create_virtual_dataset("u", layout)
            scaled(f)
    # As Dedalus joins the files of its processes: the array grows with its sources, of which one may lag.
    for name, rows in ("virtual_growing", 4), ("virtual_lagging", 3):
        layout = h5py.VirtualLayout((1, 4), "f8", maxshape=(None, 4))
        for i, part in (0, U[:, :2]), (2, U[:rows, 2:]):
            with h5py.File(f"{name}_p{i}.h5", "w") as f:
                f.create_dataset("u", data=part, maxshape=(None, 2))
            source = h5py.VirtualSource(f"{name}_p{i}.h5", "u", (1, 2), maxshape=(None, 2))
            layout[:h5py.h5s.UNLIMITED, i:i + 2] = source[:h5py.h5s.UNLIMITED, :2]
        with h5py.File(name + ".h5", "w") as f:
            f["x"], f["y"], f["v"] = X, Y, V
            f.create_virtual_dataset("u", layout)
    for name, target in ("linked", "rows.h5"), ("link_lost", "lost.h5"):
        with h5py.File(name + ".h5", "w") as f:
            f["x"], f["y"], f["u"], f["v"] = X, Y, h5py.ExternalLink(target, "u"), V


def write_netcdf() -> None:
    flow = xarray.Dataset(
        {"u": (("time", "y", "x"), U + times[:, None, None]), "v": (("time", "x", "y"), np.stack([V.T] * 3))},
        {"x": x, "y": y, "time": times})
    flow.to_netcdf("xarray.nc", format="NETCDF4", unlimited_dims=["time"])
    packing = {"dtype": "i2", "scale_factor": 0.25, "add_offset": 8.0, "_FillValue": -1000, "zlib": True}
    flow.to_netcdf("packed.nc", format="NETCDF4_CLASSIC", encoding={"u": packing})
    with netCDF4.Dataset("gap.nc", "w") as f:
        for name, axis, values in ("east", "X", x), ("north", "Y", y):
            f.createDimension("n" + name, 4)
            f.createVariable(name, "f8", ("n" + name,)).setncattr("axis", axis)
            f[name][:] = values
        for name, meaning, values in ("uo", "sea_water_x_velocity", U), ("vo", "sea_water_y_velocity", V):
            f.createVariable(name, "f4", ("nnorth", "neast")).setncattr("standard_name", meaning)
            f[name][:] = values
            f[name][2, 2] = np.ma.masked


def write_matlab() -> None:
    """MATLAB saves its indices in reverse, after a block of text."""
    for name, arrays in {
        "axes": {"x": x[None, :], "y": y[:, None], "u": U, "v": V},
        "struct": {"piv/x": X, "piv/y": Y, "piv/u": U, "piv/v": V},
    }.items():
        with h5py.File(name + ".mat", "w", userblock_size=512) as f:
            for key, values in arrays.items():
                f.create_dataset(key, data=values.T, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
            f.create_dataset("t", data=np.array([[104], [105]], "u2")).attrs["MATLAB_class"] = np.bytes_("char")
            f.create_dataset("w", data=np.array([0, 0], "u8")).attrs["MATLAB_empty"] = np.uint8(1)
            f["#refs#/u"] = V
        with open(name + ".mat", "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file, HDF5 schema 1.00 .".ljust(124) + b"\0\2IM")


def write_dedalus2() -> None:
    for name, rows, on_grid in ("dedalus2", 4, True), ("dedalus2_p0", 2, True), ("dedalus2_spectral", 4, False):
        with h5py.File(name + ".h5", "w") as f:
            scales = {"t": "scales/sim_time", "x": "scales/x/1.0", "y": "scales/y/1.0"}
            f[scales["t"]], f[scales["x"]], f[scales["y"]], f["scales/wall_time"] = times, x, y, 50 + times
            for key, values in ("u", U.T + times[:, None, None]), ("v", np.stack([V.T] * 3)):
                task = f.create_dataset("tasks/" + key, data=values[:, :, :rows])
                task.attrs["grid_space"], task.attrs["global_shape"] = [on_grid, True], [4, 4]
                for k, (label, path) in enumerate(scales.items()):
                    f[path].make_scale(label)
                    task.dims[k].label = label
                    task.dims[k].attach_scale(f[path])


def write_pluto() -> None:
    """Each has vx1 = 1 + x1 + 10 x2, vx2 = 2 + 3 x1 − x2 and vx3 = 5."""
    x3, x2, x1 = np.meshgrid(np.linspace(0.5, 5.5, 4), y + 0.5, x + 1, indexing="ij")
    s, z = x1 * np.sin(x2), x1 * np.cos(x2)
    for name, dims, centres in [
        ("cartesian", 2, (x1, x2, 0 * z)), ("cylindrical", 2, (x1, x2, 0 * z)), ("polar", 3, (z, s, x3)),
        ("disc", 2, (z, s, 0 * z)), ("meridian", 2, (s, z, 0 * z)), ("sphere", 3, (s * np.cos(x3), s * np.sin(x3), z)),
    ]:
        os.mkdir(name)
        part = slice(None) if dims == 3 else 0
        with h5py.File(name + "/data.0003.dbl.h5", "w") as f:
            for key, values in zip("XYZ", centres):
                f["cell_coords/" + key] = values[part].astype("f4")
                f["node_coords/" + key] = np.zeros((5,) * dims, "f4")
            for key, values in {"rho": x1, "vx1": 1 + x1 + 10 * x2, "vx2": 2 + 3 * x1 - x2, "vx3": 5 + 0 * z}.items():
                f["Timestep_3/vars/" + key] = values[part]
            f["Timestep_3"].attrs["Time"] = 1.5
    with open("cylindrical/grid.out", "w") as file:
        file.write("# DIMENSIONS: 2\n# GEOMETRY:   CYLINDRICAL\n")


def check() -> None:
    """The fields are those of peers_test.go and shaped_test.go."""
    for name, dimensions in ("stretched", ("x", "y")), ("annulus", ("i", "j")), ("box", ("x", "y", "z")):
        with xarray.open_dataset(name + ".h5") as d:
            assert d.B.dims == ("t", "component", *dimensions) and list(d.t) == [0, 0.5, 1, 1.25, 1.5], d
            z = d.z if name == "box" else 0
            assert abs(d.B.sel(component=0) - (d.x + 10 * d.y + 100 * z + d.t)).max() < 1e-13
            assert abs(d.B.sel(component=1) - d.x * d.y).max() < 1e-13
            last = d.B.values[-1]
        with xarray.open_dataset(name + "_last.h5") as d:
            assert d.B.dims == ("component", *dimensions) and d.B.t == 1.5 and (d.B.values == last).all()
            assert d.attrs["method"] == "SDIRK4" and d.attrs["dt"] == 0.125 and d.attrs["alfven_format"] == 1
        with netCDF4.Dataset(name + ".h5") as f:
            assert f["B"].dimensions == ("t", "component", *dimensions) and (f["B"][-1] == last).all()
        with h5py.File(name + ".h5") as f:
            assert [d[0].name for d in f["B"].dims] == ["/t", "/component", *("/" + d for d in dimensions)]
            assert h5py.h5ds.is_attached(f["B"].id, f["t"].id, 0) and (f["B"][-1] == last).all()
    with xarray.open_dataset("pipe.h5") as d:
        assert d.B.dims == ("component", "r", "phi", "z") and list(d.attrs["periodic"]) == [0, 1, 0]
        assert abs(d.B[0] - np.cos(d.phi) - 2 * np.sin(d.phi)).max() < 1e-14
    with xarray.open_dataset("ball.h5") as d:
        assert d.B.dims == ("component", "r", "theta", "phi") and list(d.attrs["wavenumber"]) == [0, 0, 1]


os.chdir(sys.argv[2])
if sys.argv[1] == "check":
    check()
else:
    for write in write_plain, write_gaps, write_netcdf, write_matlab, write_dedalus2, write_pluto:
        write()
