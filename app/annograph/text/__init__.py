"""Decoding, offset conventions and alignment: all that lies between bytes and anchors."""
