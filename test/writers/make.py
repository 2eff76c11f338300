"""Writes the files of this folder: one constructed table, as several programs save it.

Run it here. It was run with pyarrow 25.0 and Polars 1.44. DuckDB's file comes from
  copy (from 'pyarrow.parquet') to 'duckdb.parquet'
"""
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

i = np.arange(200)
table = pa.table({
    "double": (i * 7919 % 1009) / 7 - 50,
    "few": (i // 20 % 3) * 0.1,
    "float": ((i * 31 % 101) / 3).astype("float32"),
    "int32": (i * i - 9000).astype("int32"),
    "int64": (i - 100) * 10**11,
})
required = table.cast(pa.schema([field.with_nullable(False) for field in table.schema]))
small = {"data_page_size": 128, "write_batch_size": 24}

# The defaults of pandas and R.
pq.write_table(table, "pyarrow.parquet")
# As parquet-mr writes for Spark: small pages with checksums, and a dictionary that is given up within the chunk.
pq.write_table(table, "checksums.parquet", version="1.0", write_page_checksum=True, dictionary_pagesize_limit=300, **small)
pq.write_table(table, "v2-zstd.parquet", data_page_version="2.0", compression="zstd", write_page_checksum=True, row_group_size=130)
pq.write_table(required, "split.parquet", use_dictionary=False, use_byte_stream_split=True, compression="lz4")
pq.write_table(table, "bare.parquet", use_dictionary=False, compression="none", write_statistics=False, **small)
pl.from_arrow(table).write_parquet("polars.parquet")
feather.write_feather(table, "lz4.feather", chunksize=130)
feather.write_feather(table, "zstd.feather", compression="zstd")
