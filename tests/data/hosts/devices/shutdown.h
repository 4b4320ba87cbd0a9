void shutdown_reboot(void);
