"""The UEFI driver, under OVMF."""
