ENTRY(_start)

SECTIONS
{
  /* VBR keeps only the top 12 bits, so the table is on a 1 MiB boundary. */
  . = 0x100000;
  .vectors (NOLOAD) : { *(.bss.vectors) }
  .text : { *(.text .text.* .rodata .rodata.*) }
  /* Zeroed variables are part of the image, so there is no start-up code to clear them. */
  .data : { *(.data .data.* .bss .bss.* COMMON) }
  /DISCARD/ : { *(.comment .eh_frame .note.*) }
}
