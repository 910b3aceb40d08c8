"""Reconstructs a parallel-beam scan folder with scikit-image: iradon.py SCAN OUT.npy"""
import sys
from pathlib import Path

import numpy as np
from skimage.transform import iradon

scan = Path(sys.argv[1])
projections, angles = np.load(scan / 'projections.npy', mmap_mode='r'), np.load(scan / 'angles.npy')
slices = [
    iradon(np.array(projections[:, row].T), angles, filter_name='shepp-logan', circle=True)
    for row in range(projections.shape[1])
]
np.save(sys.argv[2], np.array(slices, np.float32))
