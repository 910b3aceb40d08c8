"""Writes one volume into a folder with independent libraries: 5 × 4 × 3 voxels of 0.5 × 0.25 × 2 mm, counting from 0."""
import os
import sys

import h5py
import mrcfile
import nibabel
import numpy as np
import tifffile
import zarr

os.chdir(sys.argv[1])
values = np.arange(60, dtype="uint16").reshape(3, 4, 5)

for name, options in {"blosc": {}, "fortran": {"order": "F", "compressor": zarr.Zlib(), "dimension_separator": "/"}}.items():
    group = zarr.open(name + ".zarr", "w")
    group.array("s0", values[None, None], chunks=(1, 1, 2, 3, 2), **options)
    axes = [{"name": "t"}, {"name": "c"}] + [{"name": axis, "type": "space", "unit": "micrometer"} for axis in "zyx"]
    level = {"path": "s0", "coordinateTransformations": [{"type": "scale", "scale": [1, 1, 2000, 250, 500]}]}
    group.attrs["multiscales"] = [{"version": "0.4", "axes": axes, "datasets": [level]}]

imagej = {"spacing": 2000, "unit": "um", "axes": "ZYX"}
tifffile.imwrite("imagej.tif", values, imagej=True, resolution=(1 / 500, 1 / 250), metadata=imagej)
ome = {"axes": "ZYX", "PhysicalSizeX": 500, "PhysicalSizeY": 250, "PhysicalSizeZ": 2000}
tifffile.imwrite("a.ome.tif", values, photometric="minisblack", metadata=ome)

image = nibabel.Nifti1Image(values.T, None, nibabel.Nifti1Header(endianness=">"))
image.set_qform([[0, 0.25, 0, 1], [0.5, 0, 0, 2], [0, 0, 2, 3], [0, 0, 0, 1]], code=1)
nibabel.save(image, "qform.nii.gz")

with mrcfile.new("a.mrc", values) as file:
    file.voxel_size = (0.5e7, 0.25e7, 2e7)
with h5py.File("a.h5", "w") as file:
    file.create_dataset("t0/channel0", data=values, compression="gzip").attrs["element_size_um"] = [2000, 250, 500]
