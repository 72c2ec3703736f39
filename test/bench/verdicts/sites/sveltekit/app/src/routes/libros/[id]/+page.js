import { error } from '@sveltejs/kit';

export async function load({ fetch, params }) {
  const book = await (await fetch(`/api/libros/${params.id}`)).json();
  if (!book) error(404, 'Ese libro no está en el catálogo');
  if (book.isLocked) error(503, 'Estamos de inventario');
  return { ...book, title: book.title.trim() };
}
