# The QuoteBatch of schemas/quote-batch.avsc.
name: batch
format: batch
