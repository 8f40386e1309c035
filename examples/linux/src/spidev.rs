//! Opening the SPI device, with advice when that fails.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use linux_embedded_hal::SpidevDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};

pub fn open(path: &Path, clock_hz: u32) -> Result<SpidevDevice> {
    let name = path.display();
    let mut spi = Spidev::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!(
            "{name} does not exist. Name another device with --device, or turn SPI on: \
             on a Raspberry Pi, `sudo raspi-config nonint do_spi 0`"
        ),
        ErrorKind::PermissionDenied => anyhow!(
            "no permission to open {name}. On a Raspberry Pi, join the group `spi` and log in again"
        ),
        _ => anyhow!("cannot open {name}: {error}"),
    })?;
    let options = SpidevOptions::new()
        .mode(SpiModeFlags::SPI_MODE_0)
        .bits_per_word(8)
        .max_speed_hz(clock_hz)
        .build();
    spi.configure(&options).with_context(|| {
        format!("{name} is no SPI device, or cannot do mode 0 at {clock_hz} Hz")
    })?;
    Ok(SpidevDevice(spi))
}
