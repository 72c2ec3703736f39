/** Reads the data that `htmlPage` wrote into the document. */
export function embeddedData<Data>(): Data {
  const element = document.getElementById('data') as HTMLElement;
  element.remove();
  return JSON.parse(element.textContent);
}

export function root(): HTMLElement {
  return document.getElementById('root') as HTMLElement;
}
