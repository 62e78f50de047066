"""victim.py NODES DIE_AT FILE_SIZE WORDS...: the real command, under hard conditions.

Tasks have a budget of NODES. The process is killed just before the DIE_AT-th step of a commit,
and can write no file larger than FILE_SIZE. Zero turns either off.
"""

import os
import resource
import signal
import sys

from doubletrace.cli.main import main
from doubletrace.results import files, journal, store
from doubletrace.tasks import driver

nodes, steps_left, file_size = map(int, sys.argv[1:4])
driver.LEAST_NODES = driver.MOST_NODES = nodes


def deadly(step):
    def call(*args):
        global steps_left
        steps_left -= 1
        if steps_left == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        return step(*args)

    return call


files.write_durably = deadly(files.write_durably)
journal.append = deadly(journal.append)
store._move = deadly(store._move)
os.fsync = deadly(os.fsync)
if file_size:
    resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
sys.exit(main(sys.argv[4:]))
