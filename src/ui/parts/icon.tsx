const PATHS = {
  logo: 'M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2ZM3 8.5h18M9 14l2.2 2.2L15.5 12',
  ok: 'm5.5 12.5 4.5 4.5 8.5-9.5',
  error: 'm7 7 10 10M17 7 7 17',
  warning: 'M12 6v7.5M12 17.5v.5',
  download: 'M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19.5h14',
  theme: 'M20 14.5A8 8 0 0 1 9.5 4 8.2 8.2 0 1 0 20 14.5Z',
  upload: 'M12 15V4M7.5 8.5 12 4l4.5 4.5M5 19.5h14',
  add: 'M12 5v14M5 12h14',
  bin: 'M4.5 7h15M9.5 7V4.5h5V7M6.5 7l1 13h9l1-13',
  open: 'M14 5h5v5m0-5-8 8M10 6H5v13h13v-5',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
