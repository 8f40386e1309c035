//! The console on a Pico's USB port. The commands are in `commands/`, and the pins in `pico.rs`.
#![no_std]
#![no_main]

mod pico;

use console_commands::{Console, LONGEST_REPLY};
use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_futures::select::{Either3, select3};
use embassy_rp::peripherals::USB;
use embassy_rp::{bind_interrupts, usb};
use embassy_time::{Duration, Instant, Timer, with_timeout};
use embassy_usb::class::cdc_acm::{CdcAcmClass, Sender, State};
use embassy_usb::{Builder, Config};
use panic_probe as _;

use pico::Pico;

/// The vendor and product numbers that pid.codes keeps for testing. A product needs its own.
const USB_ID: (u16, u16) = (0x1209, 0x0001);

const PACKET_SIZE: usize = 64;
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// A closed port takes nothing. The rest of a reply is then dropped, in time for the LED watchdog.
const SEND_TIMEOUT: Duration = Duration::from_millis(250);

bind_interrupts!(struct Irqs {
    USBCTRL_IRQ => usb::InterruptHandler<USB>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let (board, usb) = pico::split(embassy_rp::init(Default::default()));

    let mut config = Config::new(USB_ID.0, USB_ID.1);
    config.manufacturer = Some("display-chips");
    config.product = Some("console");
    let (mut descriptor, mut capabilities, mut control) = ([0; 128], [0; 32], [0; 64]);
    let mut state = State::new();
    let mut builder = Builder::new(
        usb::Driver::new(usb, Irqs),
        config,
        &mut descriptor,
        &mut capabilities,
        &mut [],
        &mut control,
    );
    let port = CdcAcmClass::new(&mut builder, &mut state, PACKET_SIZE as u16);
    join(builder.build().run(), serve(port, Console::new(board))).await;
}

async fn serve<'d>(port: CdcAcmClass<'d, usb::Driver<'d, USB>>, mut console: Console<Pico>) -> ! {
    let (mut sender, mut receiver, control) = port.split_with_control();
    let mut packet = [0; PACKET_SIZE];
    let mut reply = heapless::String::<{ PACKET_SIZE + LONGEST_REPLY }>::new();
    loop {
        let typed = async {
            receiver.wait_connection().await;
            receiver.read_packet(&mut packet).await.unwrap_or(0)
        };
        // Bytes come first, so that a line still counts if the port closes straight after it.
        let event = select3(
            typed,
            control.control_changed(),
            Timer::after(POLL_INTERVAL),
        );
        match event.await {
            Either3::First(length) => {
                for (index, &byte) in packet.iter().take(length).enumerate() {
                    console.receive(byte, &mut reply);
                    if reply.len() >= PACKET_SIZE || index + 1 == length {
                        let _ = with_timeout(SEND_TIMEOUT, send(&mut sender, &reply)).await;
                        reply.clear();
                        console.poll(now_ms());
                    }
                }
            }
            Either3::Second(()) if !control.dtr() => console.hang_up(),
            _ => console.poll(now_ms()),
        }
    }
}

async fn send<'d>(sender: &mut Sender<'d, usb::Driver<'d, USB>>, text: &str) {
    // A host holds a full packet back until a shorter one follows.
    for packet in text.as_bytes().chunks(PACKET_SIZE - 1) {
        if sender.write_packet(packet).await.is_err() {
            return;
        }
    }
}

fn now_ms() -> u32 {
    Instant::now().as_millis() as u32
}
