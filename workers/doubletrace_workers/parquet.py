"""Encode traces as one Parquet file, in memory."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from doubletrace_workers.problem import Harvest

SCHEMA = pa.schema(
    [
        pa.field("trace", pa.binary(), nullable=False),
        pa.field("antiparallel_edges", pa.int32(), nullable=False),
        pa.field("stabiliser", pa.int32(), nullable=False),
    ]
)
NUMBERS = ["antiparallel_edges", "stabiliser"]


class PartWriter:
    def __init__(self) -> None:
        self._sink = pa.BufferOutputStream()
        # Neighbours in lexicographic order share most of their letters, which DELTA_BYTE_ARRAY
        # stores once. Statistics of the traces would cost time and help no query.
        self._writer = pq.ParquetWriter(
            self._sink,
            SCHEMA,
            compression="zstd",
            use_dictionary=NUMBERS,
            column_encoding={"trace": "DELTA_BYTE_ARRAY"},
            write_statistics=NUMBERS,
        )

    @property
    def size(self) -> int:
        return self._sink.tell()

    def write(self, found: Harvest) -> None:
        """Add one row group."""
        rows = found.classes
        offsets = np.arange(rows + 1, dtype=np.int32) * (len(found.traces) // rows)
        traces: list = [offsets, found.traces]
        buffers = traces, [found.antiparallel_edges], [found.stabiliser]
        columns = [
            pa.Array.from_buffers(field.type, rows, [None, *map(pa.py_buffer, data)])
            for field, data in zip(SCHEMA, buffers, strict=True)
        ]
        self._writer.write_batch(pa.RecordBatch.from_arrays(columns, schema=SCHEMA))

    def finish(self) -> bytes:
        self._writer.close()
        return self._sink.getvalue().to_pybytes()
