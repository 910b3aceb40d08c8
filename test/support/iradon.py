"""Reconstructs a parallel-beam scan folder with scikit-image, on two processes: iradon.py SCAN OUT.npy"""
import sys
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from skimage.transform import iradon

scan = Path(sys.argv[1])
projections, angles = np.load(scan / 'projections.npy', mmap_mode='r'), np.load(scan / 'angles.npy')


def reconstruct(row):
    return iradon(np.array(projections[:, row].T), angles, filter_name='shepp-logan', circle=True)


with Pool(2) as pool:
    np.save(sys.argv[2], np.array(pool.map(reconstruct, range(projections.shape[1])), np.float32))
