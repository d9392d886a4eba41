"""Writes the files of this folder. It needs pandas, pyarrow, xz and zstd."""

import datetime
import decimal
import subprocess

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

NAMES = list("abcd")
FOUR = [[0, 1.5, 2, 3], [1.5, 0, 4, 5.25], [2, 4, 0, 6], [3, 5.25, 6, 0]]
POINTS = [[1.5, 2, -3], [0.25, 4, 1], [8, -1, 2.5], [3, 3, 0.5]]


def save(name: str, table: pa.Table, codec: str = "zstd", **options: object) -> None:
    pq.write_table(
        table,
        f"{name}.parquet",
        compression=codec,
        write_statistics=False,
        store_schema=True,
        **options,
    )
    packing = pa.ipc.IpcWriteOptions(compression="zstd" if codec == "zstd" else "lz4")
    with pa.ipc.new_file(f"{name}.feather", table.schema, options=packing) as writer:
        writer.write_table(table, len(table) - 1)


x, y, z = zip(*POINTS, strict=True)
plain = pa.table({"name": NAMES, "x": x, "y": y, "z": z})
for codec in ["none", "snappy", "gzip", "brotli", "lz4"]:
    version = "1.0" if codec > "m" else "2.0"
    pq.write_table(
        plain,
        f"points.{codec}.parquet",
        compression=codec,
        data_page_version=version,
        store_schema=False,
    )
encodings = {
    "name": "DELTA_BYTE_ARRAY",
    "x": "BYTE_STREAM_SPLIT",
    "y": "DELTA_BINARY_PACKED",
    "note": "DELTA_LENGTH_BYTE_ARRAY",
}
noted = plain.append_column("note", pa.array(["same"] * 4))
pq.write_table(
    noted,
    "points.delta.parquet",
    compression="none",
    use_dictionary=False,
    column_encoding=encodings,
    store_schema=False,
)
save(
    "points.index",
    pa.Table.from_pandas(pd.DataFrame(POINTS, index=NAMES, columns=list("xyz"))),
    row_group_size=3,
)
save(
    "points.types",
    pa.table(
        {
            "name": pa.array(NAMES).dictionary_encode(),
            "x": np.array(x, np.float16),
            "y": pa.array(y, pa.int8()),
            "z": [decimal.Decimal(v) for v in z],
            "zip": ["10001", "94110", None, "60601"],
            "seen": [True, False, None, True],
            "day": [datetime.date(2020, 1, 1)] * 4,
            "map": pa.array([[("k", 1)]] * 4, pa.map_(pa.string(), pa.int32())),
        }
    ),
    "none",
)
embedded = pa.table(
    {
        "id": NAMES,
        "tokens": [7, 9, 8, 30],
        "input_ids": [[1, 2]] * 4,
        "e": pa.array(POINTS, pa.list_(pa.float32(), 3)),
    }
)
save("points.embedding", embedded)
with pa.ipc.new_stream("points.embedding.arrow", embedded.schema) as stream:
    stream.write_table(embedded, 3)
save(
    "gaps",
    pa.table(
        {
            "id": pa.array([2**63 + k for k in range(4)], pa.uint64()),
            "e": [[1.5, 2.0], None, [None, 1.0], [3.0, 4.0]],
        }
    ),
    "none",
)
save(
    "matrix", pa.Table.from_pandas(pd.DataFrame(FOUR, index=NAMES, columns=NAMES, dtype="float32"))
)
pairs = [(NAMES[i], NAMES[j], float(FOUR[i][j])) for i in range(4) for j in range(i + 1, 4)]
save(
    "pairs",
    pa.table(
        {name: [pair[k] for pair in pairs] for k, name in enumerate(["from", "to", "distance"])}
    ),
)
save(
    "zeros",
    pa.table({"e": pa.FixedSizeListArray.from_arrays(np.zeros(1 << 20, np.float32), 1 << 10)}),
)
text = pd.DataFrame(FOUR, index=NAMES, columns=NAMES).to_csv().encode()
for name, command in {"matrix.xz": "xz -9", "matrix.zst": "zstd --long=27"}.items():
    with open(name, "wb") as packed:
        subprocess.run(command.split(), input=text, stdout=packed, check=True)
