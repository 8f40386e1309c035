name: Report from a real chip
description: Tell us what the console's test printed. A pass helps as much as a failure.
title: "Report: "
body:
  - type: markdown
    attributes:
      value: >
        This crate is written from the datasheets, and we have no chips to run it on.
        The file docs/console.md says how to run `test` on yours.
  - type: dropdown
    id: chip
    attributes:
      label: Chip
      options: [EL5525, EL5625, EL9200, EL9201, EL9202, MX82C171, MAX6978, Another part]
    validations:
      required: true
  - type: input
    id: marking
    attributes:
      label: Marking
      description: All that is printed on the package, and where the chip came from.
  - type: dropdown
    id: board
    attributes:
      label: Board
      options: [Pico, Pico W, Pico 2, Pico 2 W, Another board]
    validations:
      required: true
  - type: input
    id: commit
    attributes:
      label: Commit
      description: What `git rev-parse --short HEAD` prints.
  - type: textarea
    id: report
    attributes:
      label: What the console printed
      description: Everything from your `chip` line to the end of the test.
      render: text
    validations:
      required: true
  - type: textarea
    id: circuit
    attributes:
      label: Circuit
      description: The supplies, which output had the divider, any difference from our wiring, and any multimeter readings.
