import { ref } from 'vue';

const TEXTS = {
  'fees.title': 'Fees',
  'fees.intro': 'Borrowing is free. These are the only things that we charge for.',
};

export const t = (key) => TEXTS[key] ?? key;

export function useData(path, initial) {
  const data = ref(initial);
  fetch(path).then(async (response) => {
    if (response.ok) data.value = await response.json();
  });
  return data;
}
