"""Write one flow in many ways with VTK, for package store to read. Files named gap_* have a blanked point."""

import itertools
import sys
from pathlib import Path

import numpy as np
import vtk
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase

KINDS = {"vti": "ImageData", "vtr": "RectilinearGrid", "vts": "StructuredGrid"}


def named(name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def add_flow(data, in_cells):
    """The flow is linear, so that its values at the centres of cells give it exactly."""
    centres = vtk.vtkCellCenters()
    centres.SetInputData(data)
    centres.Update()
    places = centres.GetOutput() if in_cells else data
    x, y, z = np.array([places.GetPoint(p) for p in range(places.GetNumberOfPoints())]).T
    values = data.GetCellData() if in_cells else data.GetPointData()
    velocity = named("velocity", np.column_stack([x + 10 * y + 100 * z, 3 * x - y, z - y]))
    velocity.SetComponentName(1, "north")
    velocity.GetRange(-1)  # This gives it metadata.
    values.SetVectors(velocity)
    values.SetScalars(named("colour", np.ones(len(x), dtype=np.uint8)))
    for dtype in np.int8, np.uint16, np.int32, np.int64, np.uint64, np.float32:
        values.AddArray(named(f"count of {dtype.__name__} things", np.arange(len(x), dtype=dtype)))
    notes = vtk.vtkStringArray()
    notes.SetName("notes")
    for note in "a b", "", "long " * 40:
        notes.InsertNextValue(note)
    data.GetFieldData().AddArray(notes)
    return data


def make(extension, extent=(0, 8, 0, 6, 0, 4), in_cells=False):
    data = getattr(vtk, "vtk" + KINDS[extension])()
    data.SetExtent(extent)
    axes = [np.arange(extent[2 * k], extent[2 * k + 1] + 1) - 2.0 for k in range(3)]
    if extension == "vti":
        data.SetOrigin(-2, -2, -2)
    elif extension == "vtr":
        for name, x in zip("XYZ", axes):
            getattr(data, f"Set{name}Coordinates")(named(name, x + x * abs(x) / 8))
    else:
        points = vtk.vtkPoints()
        points.SetData(named("p", np.column_stack([x.ravel(order="F") for x in np.meshgrid(*axes, indexing="ij")])))
        data.SetPoints(points)
    return add_flow(data, in_cells)


class Pieces(VTKPythonAlgorithmBase):
    """Makes whatever part of the grid a writer asks for."""

    def __init__(self, extension, in_cells):
        super().__init__(nInputPorts=0, outputType="vtk" + KINDS[extension])
        self.extension, self.in_cells = extension, in_cells

    def RequestInformation(self, request, inputs, outputs):
        information = outputs.GetInformationObject(0)
        information.Set(vtk.vtkStreamingDemandDrivenPipeline.WHOLE_EXTENT(), (0, 8, 0, 6, 0, 4), 6)
        information.Set(vtk.vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT(), 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        extent = outputs.GetInformationObject(0).Get(vtk.vtkStreamingDemandDrivenPipeline.UPDATE_EXTENT())
        vtk.vtkDataSet.GetData(outputs).ShallowCopy(make(self.extension, extent, self.in_cells))
        return 1


def save(writer, path, data=None, **settings):
    writer.SetFileName(str(path))
    if isinstance(data, Pieces):
        writer.SetInputConnection(data.GetOutputPort())
    else:
        writer.SetInputData(data)
    for name, value in settings.items():
        getattr(writer, "Set" + name)(value)
    assert writer.Write()


def save_legacy(stem, data):
    for version, encoding in itertools.product([42, 51], [vtk.VTK_ASCII, vtk.VTK_BINARY]):
        writer = getattr(vtk, data.GetClassName().replace("ImageData", "StructuredPoints") + "Writer")()
        save(writer, f"{stem}_{version}_{encoding}.vtk", data, FileType=encoding, FileVersion=version)


def write_grids(folder):
    for (extension, kind), in_cells in itertools.product(KINDS.items(), [False, True]):
        stem, data = f"{extension}_{'cells' if in_cells else 'points'}", make(extension, in_cells=in_cells)
        save_legacy(folder / stem, data)
        serial, parallel = getattr(vtk, f"vtkXML{kind}Writer"), getattr(vtk, f"vtkXMLP{kind}Writer")
        for mode, compressor in itertools.product(range(3), range(3)):
            path = folder / f"{stem}_{mode}{compressor}.{extension}"
            save(serial(), path, data, DataMode=mode, CompressorType=compressor, BlockSize=256)
        save(serial(), folder / f"{stem}_pieces.{extension}", Pieces(extension, in_cells), NumberOfPieces=5)
        for ghosts in range(3):
            path = folder / f"{stem}_ghosts{ghosts}" / f"u.p{extension}"
            path.parent.mkdir()
            save(parallel(), path, Pieces(extension, in_cells), NumberOfPieces=5, EndPiece=4, GhostLevel=ghosts)

        if extension == "vts":
            values = data.GetCellData() if in_cells else data.GetPointData()
            (data.BlankCell if in_cells else data.BlankPoint)(100)
            vtk_to_numpy(values.GetVectors())[100] = 0
            save(serial(), folder / f"gap_{stem}.vts", data)
            save_legacy(folder / f"gap_{stem}", data)


def write_points(folder):
    for extension, algorithm in ("vtu", vtk.vtkAppendFilter()), ("vtp", vtk.vtkVertexGlyphFilter()):
        algorithm.SetInputData(make("vts"))
        algorithm.Update()
        save_legacy(folder / extension, algorithm.GetOutput())
        save(vtk.vtkXMLDataSetWriter(), folder / f"points.{extension}", algorithm.GetOutput())


if __name__ == "__main__":
    write_grids(Path(sys.argv[1]))
    write_points(Path(sys.argv[1]))
