"""Reads an export with an independent library, and prints its values and geometry as JSON (mm, x first, LPS)."""
import glob
import json
import sys

import numpy as np


def read_zarr(path):
    import zarr

    group = zarr.open(path, "r")
    level = group.attrs["multiscales"][0]["datasets"][0]
    return group[level["path"]][:], level["coordinateTransformations"][0]["scale"][::-1], None


def read_tiff(path):
    import tifffile

    files = sorted(glob.glob(path + "/*.tif")) or [path]
    with tifffile.TiffFile(files[0]) as file:
        imagej, tags = file.imagej_metadata, file.pages[0].tags
        spacing = [tags[name].value[1] / tags[name].value[0] for name in ("XResolution", "YResolution")]
    assert imagej["unit"] == "mm"
    stored = np.array([tifffile.imread(name) for name in files])
    return imagej.get("c0", 0) + imagej.get("c1", 1) * stored.astype(float), spacing + [imagej["spacing"]], None


def read_nifti(path):
    import nibabel

    image = nibabel.load(path)
    corner = image.affine @ [*(np.array(image.shape) - 1), 1]
    return image.get_fdata().T, image.header.get_zooms(), corner[:3] * [-1, -1, 1]


def read_dicom(path):
    import pydicom

    images = [pydicom.dcmread(name) for name in sorted(glob.glob(path + "/*"))]
    last = images[-1]
    positions = np.array([image.ImagePositionPatient for image in images], float)
    along, down = np.array(last.ImageOrientationPatient, float).reshape(2, 3)
    dy, dx = map(float, last.PixelSpacing)
    corner = positions[-1] + along * dx * (last.Columns - 1) + down * dy * (last.Rows - 1)
    values = [image.pixel_array * float(image.RescaleSlope) + float(image.RescaleIntercept) for image in images]
    return values, [dx, dy, np.linalg.norm(positions[1] - positions[0])], corner


def read_mrc(path):
    import mrcfile

    assert mrcfile.validate(path, sys.stderr)
    with mrcfile.open(path) as file:
        coding = json.loads(b"".join(file.header.label).decode().strip().split("=")[1])["coding"]
        return coding["intercept"] + coding["slope"] * file.data.astype(float), np.array(file.voxel_size.item()) / 1e7, None


def read_hdf5(path):
    import h5py

    with h5py.File(path, "r") as file:
        data = file["volume"]
        spacing = data.attrs["element_size_um"][::-1] / 1000
        corner = data.attrs["origin"] + ((np.array(data.shape[::-1]) - 1) * spacing) @ data.attrs["directions"].reshape(3, 3)
        return data.attrs["add_offset"] + data.attrs["scale_factor"] * data[:], spacing, corner


def read_npy(path):
    return np.load(path), None, None


values, spacing, corner = globals()["read_" + sys.argv[1]](sys.argv[2])
found = {"values": values, "spacing": spacing, "corner": corner}
print(json.dumps({key: np.array(value, float).ravel().tolist() for key, value in found.items() if value is not None}))
