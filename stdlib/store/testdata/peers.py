"""Check the files of package store with NumPy and VTK, or write files for it to read."""

import itertools
import json
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_equal
from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def formula(t, x, y, z=None):
    if z is None:
        return np.array([x + 10 * y + t, x * y])
    return np.array([x + 10 * y + 100 * z + t, x * y, y * z])


def close(got, want):
    assert np.shape(got) == np.shape(want), (np.shape(got), np.shape(want))
    assert_allclose(got, want, rtol=0, atol=1e-12)


def check_vtk(path, kind, t, points):
    reader = vtkIOXML.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    data, dims = reader.GetOutput(), len(points)
    assert_equal(data.GetClassName(), kind)
    assert_equal(data.GetDimensions(), (points[0].shape + (1,))[:3])
    places = np.array([data.GetPoint(p) for p in range(data.GetNumberOfPoints())]).T
    close(places[:dims], [x.ravel(order="F") for x in points])
    vectors = vtk_to_numpy(data.GetPointData().GetVectors()).T
    close(vectors[:dims], formula(t, *places[:dims]))
    assert not vectors[dims:].any() and not places[dims:].any()
    assert_equal(data.GetFieldData().GetArray("TimeValue").GetValue(0), t)


def check_npz(path, t, points):
    data = np.load(path)
    coordinates = [data[name] for name in "xyz"[:len(points)]]
    close(coordinates if coordinates[0].ndim > 1 else np.meshgrid(*coordinates, indexing="ij"), points)
    close(data["B"], formula(t, *points))
    scalars = dict(alfven_format=1, t=t, order=4, method="SDIRK4 γ", solver="", dt=0.125, steps=4, tolerance=1e-10)
    assert_equal({name: data[name].item() for name in scalars}, scalars)
    if len(points) == 3:
        assert_equal(data["periodic"], [False, False, True])
        assert_equal(data["period"], np.diag([0, 0, 1]))


def check_csv(path, t, points):
    data = np.genfromtxt(path, delimiter=",", names=True).reshape(points[0].shape)
    names = "xyz"[:len(points)]
    close([data[name] for name in names], points)
    close([data["B" + name] for name in names], formula(t, *points))
    assert_equal(data["t"], t)


def check_shapes(folder):
    """Each body holds the field (1, 2, x). At a pole it is extrapolated, which errs by 3h²/8 of its curvature."""
    at_poles = 3 / 8 * (np.pi / 24) ** 2 * 8
    for name, lowest, highest in ("ball", -2, 2), ("rod", 0, 0), ("pipe", 0, 1), ("surface", -2, 2):
        reader = vtkIOXML.vtkXMLStructuredGridReader()
        reader.SetFileName(str(folder / f"{name}.vts"))
        reader.Update()
        data = reader.GetOutput()
        close(data.GetBounds(), [-2, 2, -2, 2, lowest, highest] if name in ("rod", "pipe") else
              np.array([-2, 2, -2, 2, 0, 0]) * np.cos(np.pi / 48) + [0, 0, 0, 0, lowest, highest])
        x = vtk_to_numpy(data.GetPoints().GetData())[:, 0]
        vectors = vtk_to_numpy(data.GetPointData().GetVectors()).T
        assert_allclose(vectors, [1 + 0 * x, 2 + 0 * x, x], rtol=0, atol=1e-12 if name in ("rod", "pipe") else at_poles)
    ball = np.load(folder / "ball.npz")
    assert_equal([ball["alfven_format"], ball["geometry"], ball["B"].shape], [2, 2, (3, 9, 24, 2)])
    close(ball["wavenumber"], [0, 0, 1])
    close(ball["bounds"], [[0, 2], [0, np.pi], [0, 2 * np.pi]])
    close(ball["B"][2, 0, 0], 2 * np.cos(ball["phi"]) - np.sin(ball["phi"]))


def check(folder):
    check_shapes(folder)
    x, y = np.linspace(-1, 1, 21), np.linspace(0, 3, 41)
    r, angle = np.meshgrid(np.linspace(1, 2, 5), np.arange(12) * np.pi / 6, indexing="ij")
    for name, kind, points in [
        ("uniform", "vtkImageData", np.meshgrid(x, y, indexing="ij")),
        ("stretched", "vtkRectilinearGrid", np.meshgrid(np.sinh(2 * x) / np.sinh(2), y, indexing="ij")),
        ("annulus", "vtkStructuredGrid", [r * np.cos(angle), r * np.sin(angle)]),
        ("box", "vtkImageData", np.meshgrid([-1, 0, 1], np.arange(4), np.arange(5) / 5, indexing="ij")),
    ]:
        entries = ElementTree.parse(folder / f"{name}.pvd").findall("Collection/DataSet")
        assert_equal([float(entry.get("timestep")) for entry in entries], [0, 0.5])
        for entry in entries:
            check_vtk(folder / entry.get("file"), kind, float(entry.get("timestep")), points)
        for extension, check_one in [("npz", check_npz), ("csv", check_csv)]:
            files = json.loads((folder / f"{name}.{extension}.series").read_text())["files"]
            assert_equal([file["time"] for file in files], [0, 0.5])
            for file in files:
                check_one(folder / file["name"], file["time"], points)


def write_numpy(stem, axes):
    names, times = "xyz"[:len(axes)], np.array([0, 0.5, 1, 1.5, 2, 2.5])
    ij, xy = np.meshgrid(*axes, indexing="ij"), np.meshgrid(*axes)
    falling = [axes[0], axes[1][::-1], *axes[2:]]
    timed = np.array([formula(t, *ij) for t in times])
    table = np.array([a.ravel() for a in [*xy, *formula(0, *xy)]])
    for dtype, order in itertools.product(["<f8", ">f8", "<f4", ">f4"], "CF"):
        def form(a):
            return np.array(a, dtype=dtype, order=order)

        name = f"{stem}_{np.dtype(dtype).name}_{'big' if '>' in dtype else 'little'}_{order}"
        np.save(f"{name}_rows", form(table.T))
        np.save(f"{name}_columns", form(table))
        np.save(f"{name}_stacked", form(np.stack([*xy, *formula(0, *xy)], axis=-1)))
        np.save(f"{name}_records", np.rec.fromarrays(form(table[::-1]), names=[*names, *"uvw"[:len(axes)]][::-1]))
        for layout, keys, arrays in [
            ("ij", names + "uvw", [*axes, *formula(0, *ij)]),
            ("xy", names + "uvw", [*axes, *formula(0, *xy)]),
            ("reversed", names + "B", [*axes, formula(0, *ij).T]),
            ("falling", names + "uvw", [*falling, *formula(0, *np.meshgrid(*falling))]),
            ("meshgrid", names.upper() + "UVW", [*xy, *formula(0, *xy)]),
            ("points", ["points", "velocity"], [table[:len(axes)].T, table[len(axes):].T]),
            ("timed", "t" + names + "u", [times, *axes, timed]),
            ("timed_apart", "t" + names + "uvw", [times, *axes, *timed.swapaxes(0, 1)]),
        ]:
            save = np.savez_compressed if order == "F" else np.savez
            save(f"{name}_{layout}", title="a flow", **{key: form(a) for key, a in zip(keys, arrays)})
    np.savetxt(f"{stem}.txt", table.T)
    with open(f"{stem}_version3.npy", "wb") as file:
        np.lib.format.write_array(file, table.T, version=(3, 0))


def write_vtk(stem, axes):
    full = [*axes, np.zeros(1)][:3]
    places = [x.ravel(order="F") for x in np.meshgrid(*full, indexing="ij")]
    vectors = np.zeros((len(places[0]), 3), dtype=np.float32)
    vectors[:, :len(axes)] = formula(0, *places[:len(axes)]).T
    image, product = vtkCommonDataModel.vtkImageData(), vtkCommonDataModel.vtkRectilinearGrid()
    image.SetOrigin([x[0] for x in full])
    image.SetSpacing([x[1] - x[0] if len(x) > 1 else 1 for x in full])
    for setter, x in zip([product.SetXCoordinates, product.SetYCoordinates, product.SetZCoordinates], full):
        setter(numpy_to_vtk(x, deep=True))
    structured, points = vtkCommonDataModel.vtkStructuredGrid(), vtkCommonCore.vtkPoints()
    points.SetData(numpy_to_vtk(np.column_stack(places), deep=True))
    structured.SetPoints(points)
    for extension, data in [("vti", image), ("vtr", product), ("vts", structured)]:
        data.SetDimensions([len(x) for x in full])
        for name, values in [("pressure", places[0]), ("velocity", vectors)]:
            array = numpy_to_vtk(values, deep=True)
            array.SetName(name)
            data.GetPointData().AddArray(array)
        for mode, compressor, encode in itertools.product(range(3), range(2), range(2)):
            writer = vtkIOXML.vtkXMLDataSetWriter()
            writer.SetInputData(data)
            writer.SetFileName(f"{stem}_{mode}{compressor}{encode}.{extension}")
            writer.SetDataMode(mode)
            writer.SetCompressorType(compressor)
            writer.SetEncodeAppendedData(encode)
            writer.SetByteOrder(encode)
            writer.SetBlockSize(256)
            assert writer.Write()


def write(folder):
    axes = [np.linspace(-1, 1, 5), np.linspace(0, 3, 7), np.linspace(0, 1, 9)]
    for dims in (2, 3):
        write_numpy(folder / f"{dims}d", axes[:dims])
        write_vtk(folder / f"{dims}d", axes[:dims])


if __name__ == "__main__":
    {"check": check, "write": write}[sys.argv[1]](Path(sys.argv[2]))
