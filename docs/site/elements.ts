/** A string among the children becomes text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function placeButton(label: string, onClick: () => void): HTMLElement {
  const button = element('button', 'place', label);
  button.addEventListener('click', onClick);
  return button;
}
