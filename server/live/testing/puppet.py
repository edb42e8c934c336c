"""A simulation that runs each line of its input on every rank, and then prints rank 0's `answer` as JSON."""

import json
import sys
import time

import numpy as np
from farglass_live import close, publish
from meshes import Node, cube, large, zonal

comm, rank = None, 0
if "--mpi" in sys.argv:
    from mpi4py import MPI

    comm, rank = MPI.COMM_WORLD, MPI.COMM_WORLD.rank

while True:
    line = sys.stdin.readline() if rank == 0 else None
    if comm:
        arrived = comm.Ibarrier()
        while not arrived.Test():
            time.sleep(0.005)
        line = comm.bcast(line)
    if not line:
        break
    answer = None
    exec(json.loads(line))
    if rank == 0:
        print(json.dumps(answer), flush=True)
