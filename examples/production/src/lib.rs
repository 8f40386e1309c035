//! The code of the manual's recipe for production: each unit keeps its own gamma record in flash.
#![no_std]

use display_chips::el5625::{self, Code, Control, El5625Async, Record, RecordError, References};
use display_chips::{Voltage, constant, gamma::RefreshClock};
use embedded_hal_async::{delay::DelayNs, spi::SpiDevice};
use embedded_storage_async::nor_flash::NorFlash;
use sequential_storage::{cache::CacheImpl, map::MapStorage};

include!("table.rs"); // GAMMA_TABLE and GAMMA_VCOM, from `display-chips table`

pub const REFERENCES: References = constant!(References::new(
    Voltage::from_volts(1),
    Voltage::from_volts(15)
));

const RECORD_KEY: u8 = 1;

/// Holds the largest item in the map. Some flash drivers need it aligned.
#[repr(align(8))]
struct Buffer([u8; 128]);

#[derive(Debug, PartialEq)]
pub enum StorageError<E> {
    NothingStored,
    Flash(sequential_storage::Error<E>),
    Record(RecordError),
}

/// Stores a record from the production line. One that is damaged or for another board is refused,
/// and the old record stays.
pub async fn store<F: NorFlash>(
    storage: &mut MapStorage<u8, F, impl CacheImpl<u8>>,
    bytes: &[u8],
) -> Result<(), StorageError<F::Error>> {
    let record = Record::from_bytes(bytes, &REFERENCES).map_err(StorageError::Record)?;
    let (mut buffer, bytes) = (Buffer([0; 128]), record.to_bytes());
    let stored = storage.store_item(&mut buffer.0, &RECORD_KEY, &bytes).await;
    stored.map_err(StorageError::Flash)?;
    // Worn flash can take a write without keeping it.
    match fetch(storage).await? == record {
        true => Ok(()),
        false => Err(StorageError::Record(RecordError::Damaged)),
    }
}

pub async fn fetch<F: NorFlash>(
    storage: &mut MapStorage<u8, F, impl CacheImpl<u8>>,
) -> Result<Record, StorageError<F::Error>> {
    let mut buffer = Buffer([0; 128]);
    let item = storage.fetch_item(&mut buffer.0, &RECORD_KEY).await;
    let bytes: Option<&[u8]> = item.map_err(StorageError::Flash)?;
    let bytes = bytes.ok_or(StorageError::NothingStored)?;
    Record::from_bytes(bytes, &REFERENCES).map_err(StorageError::Record)
}

/// Gives the chip the unit's own record, or else the table that is built into the firmware.
pub async fn start<SPI: SpiDevice>(
    gamma: &mut El5625Async<SPI>,
    record: Option<&Record>,
    delay: &mut impl DelayNs,
) -> Result<(), el5625::Error<SPI::Error>> {
    let table: &[Code; 18] = record.map_or(&GAMMA_TABLE, Record::table);
    let vcom = record.and_then(Record::vcom).unwrap_or(GAMMA_VCOM);
    gamma.set_control(Control::DEFAULT).await?;
    gamma.set_all(table).await?;
    gamma.set_vcom(vcom).await?;
    let (clock, largest_step) = (RefreshClock::INTERNAL, REFERENCES.high());
    clock.wait_settled_async(largest_step, delay).await;
    Ok(())
}
