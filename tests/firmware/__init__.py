"""The real-mode firmware, under QEMU and Bochs."""
