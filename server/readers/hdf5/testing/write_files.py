"""Writes HDF5 files that try the library: types, filters, sizes and false claims."""
import ctypes

import h5py
import numpy as np

ramp = np.arange(10000.0)

with h5py.File("types.h5", "w", userblock_size=512) as file:
    for name in "i1 u1 >i2 u2 i4 >u4 >i8 u8 f4 >f8".split():
        file[name] = np.array([0, 1, 100], dtype=name)
    file["wide"] = np.array([-(2**53) + 1, -1, 2**40 + 3], dtype="i8")
    file["half"] = np.zeros(3, dtype="f2")
    file["scalar"] = 2.5
    file["cube"] = np.arange(60).reshape(3, 4, 5)
    file.attrs["variable"] = "größe"
    file.attrs["fixed"] = np.bytes_("abc")

with h5py.File("filters.h5", "w") as file:
    for name, options in {
        "deflate": dict(compression="gzip", shuffle=True, fletcher32=True),
        "szip": dict(compression="szip"),
        "lzf": dict(compression="lzf"),
        "scaleoffset": dict(scaleoffset=2),
        "bzip2": dict(compression=307),
        "lz4": dict(compression=32004),
        "blosc": dict(compression=32001),
    }.items():
        data = file.create_dataset(name, data=ramp, chunks=(5000,), **options)
        assert data.id.get_storage_size() < ramp.nbytes, f"{name} was not applied"
    packed = ctypes.create_string_buffer(ramp.nbytes)
    size = ctypes.CDLL("libzstd.so.1").ZSTD_compress(packed, ramp.nbytes, ramp.tobytes(), ramp.nbytes, 3)
    zstd = file.create_dataset("zstd", ramp.shape, "f8", chunks=ramp.shape, compression=32015, allow_unknown_filter=True)
    zstd.id.write_direct_chunk((0,), packed.raw[:size])
    unknown = file.create_dataset("unknown", (4,), "f8", compression=40000, allow_unknown_filter=True)
    unknown.id.write_direct_chunk((0,), bytes(32))

with h5py.File("checked.h5", "w") as file:
    file.create_dataset("values", data=np.full(100, 1.2345), fletcher32=True)

# Sparse on disk: only the ends are written.
with h5py.File("large.h5", "w") as file:
    large = file.create_dataset("values", (640, 1024, 1024), "f8")
    large[0, 0, 0], large[-1, -1, -1] = 1, 7
    file["after"] = [3, 4]

with h5py.File("claims.h5", "w") as file:
    file.create_dataset("values", (2**30,), "f8", chunks=(1024,))
    layout = h5py.VirtualLayout((4,), "f8")
    layout[:] = h5py.VirtualSource("absent.h5", "values", (4,))
    file.create_virtual_dataset("virtual", layout)
