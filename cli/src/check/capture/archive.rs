//! Checks the directory of a zip archive, which has no checksum.

use std::io::{Read, Seek, SeekFrom};

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use crate::check::text::quoted;

/// The size of the header in front of each member. The member's name follows it.
const HEADER_BYTES: usize = 30;

/// Fails unless the directory lists every member, under the name in that member's own header. A
/// member that is renamed or left out would be skipped, and so would any fault in its samples.
pub fn checked<R: Read + Seek>(mut archive: ZipArchive<R>) -> Result<ZipArchive<R>> {
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index)?;
        let data_start = member.data_start().context("a member has no data")?;
        let end = data_start.saturating_add(member.compressed_size());
        members.push((member.header_start(), end, member.name_raw().to_vec()));
    }
    members.sort();
    let directory_start = archive.central_directory_start();

    let (mut file, mut previous_end) = (archive.into_inner(), 0);
    for (start, end, listed_name) in members {
        ensure_no_member_between(previous_end, start)?;
        let name = name_in_header(&mut file, start)?;
        ensure!(
            name == listed_name,
            "its member {} is listed as {}",
            quoted(name),
            quoted(listed_name)
        );
        previous_end = end;
    }
    ensure_no_member_between(previous_end, directory_start)?;
    Ok(ZipArchive::new(file)?)
}

/// A member's checksum and sizes may follow its data, but they take less room than a header.
fn ensure_no_member_between(start: u64, end: u64) -> Result<()> {
    ensure!(
        end.saturating_sub(start) < HEADER_BYTES as u64,
        "its directory leaves out the member at byte {start}"
    );
    Ok(())
}

fn name_in_header(file: &mut (impl Read + Seek), start: u64) -> Result<Vec<u8>> {
    let mut header = [0; HEADER_BYTES];
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut header)?;
    // The header ends with the length of the name, and that of the extra fields.
    let [.., low, high, _, _] = header;
    let mut name = vec![0; u16::from_le_bytes([low, high]).into()];
    file.read_exact(&mut name)?;
    Ok(name)
}
