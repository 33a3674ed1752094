import { Input, type InputProps } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { fromLocal, toLocal, useLocale } from "./locale";

interface NumberInputProps extends Pick<InputProps, "id" | "className" | "placeholder"> {
  value: string;
  onChange(value: string): void;
}

/** Takes and shows a figure in the user's locale. What is typed stays on show until the value changes otherwise. */
export function NumberInput({ value, onChange, ...rest }: NumberInputProps): ReactElement {
  const locale = useLocale();
  const [typed, setTyped] = useState<string>();
  return (
    <Input
      {...rest}
      value={typed !== undefined && fromLocal(typed, locale) === value ? typed : toLocal(value, locale)}
      onChange={(_, data) => {
        setTyped(data.value);
        onChange(fromLocal(data.value, locale));
      }}
    />
  );
}
