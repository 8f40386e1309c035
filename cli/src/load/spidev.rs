//! Sends a record straight to one chip, through Linux's spidev.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use display_chips::gamma::{Channel, Driver, Error, Part, Record, References, RefreshClock};
use display_chips::{el5525, el5625};
use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{self, ErrorType, Operation, SpiDevice};
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};
use linux_embedded_hal::{Delay, SpidevDevice};

use super::{Job, Name};

/// As the console's, which suits jumper wires.
const CLOCK_HZ: u32 = 1_000_000;

pub fn run(path: &Path, job: &Job) -> Result<()> {
    start_up(open(path)?, job, &mut Delay)
}

fn open(path: &Path) -> Result<SpidevDevice> {
    let mut spi = Spidev::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!("there is no such device. Is SPI turned on?"),
        ErrorKind::PermissionDenied => {
            anyhow!("you have no permission to open it. Join its group, which is often spi")
        }
        _ => error.into(),
    })?;
    let mut options = SpidevOptions::new();
    options
        .mode(SpiModeFlags::SPI_MODE_0)
        .bits_per_word(8)
        .max_speed_hz(CLOCK_HZ);
    (spi.configure(&options)).context("it is no SPI device, or cannot do mode 0 at 1 MHz")?;
    Ok(SpidevDevice(spi))
}

/// The steps of "Start-up" in the library's `gamma` module.
fn start_up(mut spi: impl SpiDevice, job: &Job, delay: &mut impl DelayNs) -> Result<()> {
    let is_checked = job.is_checked;
    if job.chip == Name::El5625 {
        let record: el5625::Record = check_link(&mut spi, job)?;
        let mut chip = Driver::new(Echoed { spi, is_checked });
        chip.set_control(el5625::Control::DEFAULT)
            .map_err(cut_short)?;
        chip.set_all(record.table()).map_err(cut_short)?;
        (record.vcom().map_or(Ok(()), |code| chip.set_vcom(code))).map_err(cut_short)?;
    } else {
        let record: el5525::Record = check_link(&mut spi, job)?;
        let mut chip = Driver::new(Echoed { spi, is_checked });
        chip.set_all(record.table()).map_err(cut_short)?;
    }
    RefreshClock::INTERNAL.wait_settled(job.high, delay);
    Ok(())
}

/// The check sets a channel, so it takes the code from the record, which it returns.
fn check_link<P: Part>(spi: impl SpiDevice, job: &Job) -> Result<Record<P>> {
    let record = Record::from_bytes(&job.record, &References::new(job.low, job.high)?)?;
    if job.is_checked {
        let verdict = Driver::new(spi).check_link(Channel::A, record.table()[0]);
        verdict.map_err(|error| {
            anyhow!("{error}. There must be one chip, with VS on and SDO on MISO. If SDO is not wired, add --unchecked")
        })?;
    }
    Ok(record)
}

fn cut_short(error: Error<Fault>) -> anyhow::Error {
    let cause = match error {
        Error::Spi(Fault(cause)) => cause,
        other => other.to_string(),
    };
    anyhow!("{cause}. The chip may hold a part of the table")
}

/// Sends each word after its inverse and a copy of it, and requires those two back from SDO.
struct Echoed<SPI> {
    spi: SPI,
    is_checked: bool,
}

#[derive(Debug)]
struct Fault(String);

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl<SPI> ErrorType for Echoed<SPI> {
    type Error = Fault;
}

impl<SPI: SpiDevice> SpiDevice for Echoed<SPI> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        let failed = |error| Fault(format!("SPI failed: {error:?}"));
        let (true, [Operation::Write([high, low])]) = (self.is_checked, &*operations) else {
            return self.spi.transaction(operations).map_err(failed);
        };
        let (sent, mut echo) = ([!high, !low, *high, *low, *high, *low], [0; 6]);
        self.spi.transfer(&mut echo, &sent).map_err(failed)?;
        let is_whole = echo[2..] == sent[..4];
        is_whole
            .then_some(())
            .ok_or_else(|| Fault("a word came back changed".into()))
    }
}

#[cfg(test)]
mod tests {
    use std::array;

    use display_chips::Voltage;
    use display_chips::gamma::Code;
    use display_chips::sim::{self, Board, Fail};

    use super::*;

    /// Channel n has code 50 n, between 2 V and 13 V.
    fn job<P: Part>(chip: Name, finish: fn(Record<P>) -> Record<P>) -> Job {
        let (low, high) = (Voltage::from_volts(2), Voltage::from_volts(13));
        let table = array::from_fn(|channel| Code::new(50 * channel as u16).unwrap());
        let record = finish(Record::new(table, &References::new(low, high).unwrap())).to_bytes();
        Job {
            chip,
            low,
            high,
            record,
            is_checked: true,
        }
    }

    fn el5625_job() -> Job {
        job(Name::El5625, |record: el5625::Record| {
            record.with_vcom(Code::new(1024).unwrap())
        })
    }

    fn codes() -> [Option<u16>; 18] {
        array::from_fn(|channel| Some(50 * channel as u16))
    }

    #[test]
    fn each_chip_has_settled_on_its_table() {
        let board = Board::new();
        let (small, large) = (sim::El5525::new(&board, 1), sim::El5625::new(&board, 1));
        start_up(
            small.spi_device(),
            &job::<el5525::Chip>(Name::El5525, |record| record),
            &mut board.delay(),
        )
        .unwrap();
        assert_eq!(
            (small.codes(0), small.output_volts(0)[0]),
            (codes(), Some(2.0))
        );
        start_up(large.spi_device(), &el5625_job(), &mut board.delay()).unwrap();
        assert_eq!(
            (large.codes(0), large.vcom_volts(0), large.control(0)),
            (codes(), Some(7.5), Some(0))
        );
        board.assert_no_violations();
    }

    #[test]
    fn a_silent_chip_is_an_error_unless_the_link_is_unchecked() {
        let board = Board::new();
        let chip = sim::El5625::new(&board, 1);
        chip.sdo().set_stuck(Some(false.into()));
        let error = start_up(chip.spi_device(), &el5625_job(), &mut board.delay()).unwrap_err();
        assert!(error.to_string().contains("stuck low"), "{error}");
        assert_eq!(chip.codes(0)[1], None);

        let job = Job {
            is_checked: false,
            ..el5625_job()
        };
        start_up(chip.spi_device(), &job, &mut board.delay()).unwrap();
        assert_eq!(chip.codes(0), codes());
    }

    #[test]
    fn any_failed_transfer_is_an_error() {
        let run = |failing: Option<u64>| {
            let board = Board::new();
            failing.map(|call| board.fail_call(call, Fail::BeforeEffect));
            let outcome = start_up(
                sim::El5625::new(&board, 1).spi_device(),
                &el5625_job(),
                &mut board.delay(),
            );
            (outcome.is_ok(), board.call_count())
        };
        assert!((0..run(None).1).all(|call| !run(Some(call)).0));
    }

    #[test]
    fn a_changed_bit_in_any_of_the_twenty_words_is_an_error() {
        let board = Board::new();
        let chip = sim::El5625::new(&board, 1);
        start_up(chip.spi_device(), &el5625_job(), &mut board.delay()).unwrap();
        let bits = 8 * chip.byte_count();
        for word in 0..20 {
            chip.spi_bus().flip_miso_bit(bits - 48 * word - 1);
            let error = start_up(chip.spi_device(), &el5625_job(), &mut board.delay()).unwrap_err();
            assert!(error.to_string().contains("came back changed"), "{error}");
        }
    }
}
