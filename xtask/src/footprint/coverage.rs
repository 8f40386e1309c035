//! Which lines of source code a program was made from.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use gimli::{Dwarf, EndianSlice, LittleEndian};
use object::{Object, ObjectSection};

use crate::rig::{FLASH, Firmware};

/// Each file and line that has code in `firmware`, which was built with line tables.
pub fn linked_lines(firmware: &Firmware) -> Result<HashSet<(PathBuf, usize)>> {
    let elf = firmware.parse()?;
    let dwarf = Dwarf::load(|id| {
        let section = elf.section_by_name(id.name());
        let bytes = section.map_or(Ok(&[][..]), |section| section.data());
        bytes.map(|bytes| EndianSlice::new(bytes, LittleEndian))
    })?;

    let mut lines = HashSet::new();
    let mut headers = dwarf.units();
    while let Some(header) = headers.next()? {
        let unit = dwarf.unit(header)?;
        let Some(program) = unit.line_program.clone() else {
            continue;
        };
        let mut rows = program.rows();
        while let Some((header, row)) = rows.next_row()? {
            // The rows of code that the linker dropped have addresses outside the flash.
            let (true, Some(file), Some(line)) =
                (FLASH.contains(&row.address()), row.file(header), row.line())
            else {
                continue;
            };
            let mut path = PathBuf::new();
            path.extend(unit.comp_dir.map(|folder| folder.to_string()).transpose()?);
            for part in file.directory(header).into_iter().chain([file.path_name()]) {
                path.push(dwarf.attr_string(&unit, part)?.to_string()?);
            }
            lines.insert((path, line.get().try_into()?));
        }
    }
    Ok(lines)
}
