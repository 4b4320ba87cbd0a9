//! A Rust kernel: it echoes what is typed on a German keyboard.
#![no_std]

#[allow(warnings)]
mod clack {
    include!(env!("CLACK_BINDINGS"));
}
use clack::*;
use core::mem::{size_of, transmute};
use core::ptr::addr_of_mut;

// What any kernel already has.
extern "C" {
    fn route_irq_1(handler: unsafe extern "C" fn());
    fn wait_for_interrupt();
    fn put_byte(byte: u8);
}

// It starts as all zeros and must never move. Use raw pointers: its parts point at each other.
static mut PC: clack_pc = unsafe { transmute([0u8; size_of::<clack_pc>()]) };

unsafe extern "C" fn keyboard_interrupt() {
    clack_ps2_interrupt(addr_of_mut!(PC.ps2));
    while let byte @ 0.. = clack_terminal_read(addr_of_mut!(PC.terminal), addr_of_mut!(PC.kbd)) {
        put_byte(if byte == 0x0D { b'\n' } else { byte as u8 });
    }
}

#[no_mangle]
unsafe extern "C" fn kernel_main() -> ! {
    route_irq_1(keyboard_interrupt);
    let status = clack_pc_init(addr_of_mut!(PC), &clack_layout_de);
    let greeting = if status == CLACK_OK { "Type: " } else { "No keyboard\n" };
    greeting.bytes().for_each(|byte| put_byte(byte));
    loop {
        wait_for_interrupt();
    }
}
