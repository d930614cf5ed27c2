from perfpoint.readers.records.formats import is_record

__all__ = ["is_record"]
