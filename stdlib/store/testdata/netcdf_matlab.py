"""Writes NetCDF and MATLAB files with the real libraries, and tells what those read from them.

    netcdf_matlab.py write FOLDER   makes the files of testdata/netcdf and testdata/matlab
    netcdf_matlab.py read FOLDER    prints, as JSON, the arrays of those and of the MATLAB files that come with SciPy

The flow is u = 1 + x + 10y + t, v = 2 + 3x - y.
"""
import json
import sys
import warnings
from pathlib import Path
from typing import Any, Iterator

import netCDF4
import numpy as np
import scipy.io

x, y, t = np.arange(4.0), np.arange(4.0), np.array([0.0, 1.0, 2.0])
X, Y = np.meshgrid(x, y)
U, V = 1 + X + 10 * Y + t[:, None, None], 2 + 3 * X - Y + 0 * t[:, None, None]


def add(file: Any, name: str, kind: str, dimensions: str, values: Any, **attributes: Any) -> None:
    variable = file.createVariable(name, kind, dimensions.split(), fill_value=attributes.pop("fill", None))
    variable.setncatts(attributes)
    variable[:len(values)] = values


def write_netcdf(folder: Path) -> None:
    for version, name in {1: "NETCDF3_CLASSIC", 2: "NETCDF3_64BIT_OFFSET", 5: "NETCDF3_64BIT_DATA"}.items():
        with netCDF4.Dataset(folder / f"cdf{version}.nc", "w", format=name) as file:
            file.title = "a flow"
            for dimension, length in {"when": None, "north": 4, "east": 4, "ends": 2, "odd": 3}.items():
                file.createDimension(dimension, length)
            add(file, "when", "f8", "when", t, units="seconds since 2000-01-01")
            add(file, "east", "f4", "east", x, axis="X", bounds="edges")
            add(file, "north", "i4", "north", y[::-1], axis="Y")
            add(file, "edges", "f4", "east ends", x[:, None] + [-0.5, 0.5])
            add(file, "code", "i1", "when odd", np.full((3, 3), -5))  # It needs padding in each record.
            add(file, "label", "S1", "odd", list("abc"))
            add(file, "uo", "i2", "when north east", U[:, ::-1], standard_name="sea_water_x_velocity",
                scale_factor=0.25, add_offset=20.0)
            add(file, "vo", "f4", "when north east", V[:, ::-1], standard_name="sea_water_y_velocity")
            for kind in ["u1", "u2", "u4", "i8", "u8"] if version == 5 else []:
                add(file, "some_" + kind, kind, "odd", [1, 200])

    with netCDF4.Dataset(folder / "gaps.nc", "w", format="NETCDF3_CLASSIC") as file:
        for dimension, length in {"x": 4, "y": 4, "step": None}.items():
            file.createDimension(dimension, length)
        add(file, "x", "f8", "x", x)
        add(file, "y", "f8", "y", y)
        add(file, "u", "f4", "x y", np.where(U[0] == 13, -999, U[0]).T, fill=-999)
        add(file, "v", "f8", "x y", V[0].T[:3])  # The last row is never written.
        add(file, "lone", "i2", "step", [1, 2, 3])  # The only variable in the records is not padded.

    with scipy.io.netcdf_file(folder / "scipy.nc", "w") as file:
        for dimension in "row", "column":
            file.createDimension(dimension, 4)
        for name, values in {"x": X + Y * (Y - 1) / 16, "y": Y, "u": U[0], "v": V[0]}.items():
            file.createVariable(name, "d", ("row", "column"))[:] = values


def cells(frames: Any) -> Any:
    column = np.empty((len(frames), 1), dtype=object)
    for i, frame in enumerate(frames):
        column[i, 0] = frame
    return column


def write_matlab(folder: Path) -> None:
    scipy.io.savemat(folder / "mesh.mat", {"X": X, "Y": Y, "u": U[0].astype("i2"), "v": V[0].astype("f4"), "Re": 100})
    scipy.io.savemat(folder / "version4.mat", {"x": x}, format="4")
    flow = {"x": x, "y": y[:3], "t": t[:2], "u": U[:2, :3].transpose(1, 2, 0), "v": V[:2, :3].transpose(1, 2, 0)}
    scipy.io.savemat(folder / "struct.mat", {"flow": flow, "note": "text"}, do_compression=True)

    kind = np.where(U == 14, 2.0, 1.0)
    scipy.io.savemat(folder / "pivlab.mat", do_compression=True, mdict={
        "x": cells([X] * 3), "y": cells([Y] * 3),
        "u_original": cells(np.where(kind == 2, 900, U)), "v_original": cells(V),
        "typevector_original": cells(np.ones_like(U)),
        "u_filtered": cells(U), "v_filtered": cells(V), "typevector_filtered": cells(kind),
        "u_smoothed": cells([np.empty((0, 0))] * 3), "v_smoothed": cells([np.empty((0, 0))] * 3),
        "calxy": 1.0, "units": "[m] respectively [m/s]", "information": cells(["one line", "another"]),
    })

    frames = np.array([(X, Y, U[i], V[i], t[i]) for i in range(3)], dtype=[(name, object) for name in "xyuvt"])
    scipy.io.savemat(folder / "frames.mat", {"piv": frames}, do_compression=True)


def matlab_arrays(name: str, a: Any) -> Iterator[tuple[str, Any]]:
    if type(a) is not np.ndarray or a.size == 0:
        return
    if a.dtype.names and a.size == 1:
        for field in a.dtype.names:
            yield from matlab_arrays(f"{name}/{field}", a.flat[0][field])
    elif a.dtype.kind in "fiub":
        yield name, a


def arrays(path: Path) -> dict[str, Any]:
    if path.suffix == ".nc":
        return {name: v[:] for name, v in netCDF4.Dataset(path).variables.items() if v.dtype.kind != "S"}
    found = [matlab_arrays(name, a) for name, a in scipy.io.loadmat(path).items() if not name.startswith("__")]
    return dict(pair for pairs in found for pair in pairs)


def read(folder: Path) -> None:
    warnings.simplefilter("ignore")
    by_matlab = (Path(scipy.io.__file__).parent / "matlab/tests/data").glob("test*_[5-7].*.mat")
    files = {}
    for path in [*folder.glob("*/*"), *by_matlab]:
        if path.suffix == ".nc" or scipy.io.matlab.matfile_version(path)[0] == 1:
            files[str(path)] = {
                name: {"Shape": a.shape, "Data": np.ma.ravel(a).astype(float).tolist()}
                for name, a in arrays(path).items()
            }
    json.dump(files, sys.stdout)


if __name__ == "__main__":
    top = Path(sys.argv[2])
    if sys.argv[1] == "write":
        for name, write in {"netcdf": write_netcdf, "matlab": write_matlab}.items():
            (top / name).mkdir(exist_ok=True)
            write(top / name)
    else:
        read(top)
